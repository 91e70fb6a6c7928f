import { ActionError, type PollPage } from '../../../plugins/_sdk/index.ts';
import { itemsById, stableJson, startsRun } from '../../../plugins/_sdk/polling.ts';
import type { Env } from '../../store/bindings.ts';
import { derivedId, randomId } from '../../store/ids.ts';
import { formatBytes, limits } from '../../workflow/limits.ts';
import { seal, unseal } from '../sealed.ts';
import type { Target } from '../target.ts';
import { SeenItems } from './seen-items.ts';
import { inputOf, triggerOf } from './settings.ts';
import type { SourceState } from './state.ts';
import { WaitingItems } from './waiting-items.ts';

const STATE_KEY = 'state';
const DIGESTS_KEY = 'page-digests';

/** All that one source stores. */
export class SourceStore {
  readonly seen: SeenItems;
  readonly waiting: WaitingItems;
  readonly #storage: DurableObjectStorage;
  readonly #env: Env;

  /** Gives undefined for a source that has stored nothing, and leaves it so. */
  static open(storage: DurableObjectStorage, env: Env): SourceStore | undefined {
    return storage.kv.get(STATE_KEY) ? new SourceStore(storage, env) : undefined;
  }

  static create(storage: DurableObjectStorage, env: Env, state: SourceState): SourceStore {
    storage.kv.put(STATE_KEY, state);
    return new SourceStore(storage, env);
  }

  private constructor(storage: DurableObjectStorage, env: Env) {
    this.#storage = storage;
    this.#env = env;
    this.seen = new SeenItems(storage);
    this.waiting = new WaitingItems(storage.sql);
  }

  get state(): SourceState {
    return this.#storage.kv.get(STATE_KEY) as SourceState;
  }

  /** Writes only if something changes. */
  update(changes: Partial<SourceState>): void {
    const { state } = this;
    const changed = { ...state, ...changes };
    if (stableJson(changed) !== stableJson(state)) this.#storage.kv.put(STATE_KEY, changed);
  }

  async seal(value: unknown): Promise<string> {
    return seal(this.#env, this.state.id, JSON.stringify(value ?? null));
  }

  async unseal(text: string | undefined): Promise<unknown> {
    return text === undefined ? undefined : JSON.parse(await unseal(this.#env, this.state.id, text));
  }

  /** Forgets the position and what was seen. Items that are waiting still start their runs. */
  startAfresh(account: string): void {
    this.seen.keepOnly([]);
    this.#storage.kv.delete(DIGESTS_KEY);
    this.update({ account, hasBegun: false, cursor: undefined, lastAt: undefined, failures: 0, error: undefined });
  }

  /**
   * Stores a page's cursor, marks its items as seen and queues a run for each that a target wants, all in one
   * transaction. Gives the targets, one for each run. `position` is the page's number in its poll.
   */
  async take(page: PollPage, targets: Target[], position?: number): Promise<Target[]> {
    const items = [...itemsById(page.items)].map(([id, { version, data }]) => ({
      id: derivedId(id),
      version: version === undefined ? '' : derivedId(stableJson(version)),
      data,
    }));
    const cursor = page.cursor === undefined ? this.state.cursor : await this.#sealCursor(page.cursor);

    // A page that is as it was in the last poll needs no look at its items, each of which would be a row read.
    const digests = this.#storage.kv.get<string[]>(DIGESTS_KEY) ?? [];
    const digest = derivedId(this.seen.generation, items.map(({ id, version }) => id + version).join());
    if (position !== undefined && digests[position] === digest) {
      this.update({ cursor });
      return [];
    }

    const sealed: ((typeof items)[number] & { text: string })[] = [];
    for (const item of items) sealed.push({ ...item, text: targets.length > 0 ? await this.seal(item.data) : '' });
    const takers = targets.map((target) => ({ target, trigger: triggerOf(target.node), input: inputOf(target.node) }));

    return this.#storage.transactionSync(() => {
      const queued: Target[] = [];
      for (const { data, text, isNew } of this.seen.record(sealed)) {
        if (!startsRun(page, isNew)) continue;
        for (const { target, trigger, input } of takers) {
          if (trigger.accepts && !trigger.accepts(data, input)) continue;
          this.waiting.add(target, { runId: randomId(), isNew, text });
          queued.push(target);
        }
      }
      if (page.isWholeList) this.seen.keepOnly(items);
      if (position !== undefined) this.#storage.kv.put(DIGESTS_KEY, [...digests.slice(0, position), digest]);
      this.update({ cursor });
      return queued;
    });
  }

  async #sealCursor(cursor: unknown): Promise<string> {
    const json = JSON.stringify(cursor);
    if (json.length > limits.cursorBytes)
      throw new ActionError(`A trigger's cursor must stay under ${formatBytes(limits.cursorBytes)}`);
    return this.seal(cursor);
  }
}

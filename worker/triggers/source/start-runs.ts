import { ActionError, messageOf } from '../../../plugins/_sdk/index.ts';
import { fromVersion } from '../../engine/client/launch.ts';
import { startRun } from '../../engine/client/runs.ts';
import { toLimitedJson } from '../../engine/journal/values.ts';
import { database } from '../../store/database.ts';
import { logDelivery } from '../../store/deliveries.ts';
import { inTurns } from '../../store/in-turns.ts';
import type { TriggerAddress } from '../../store/triggers.ts';
import { findTarget, type Target } from '../target.ts';
import { Service, type ServiceHost } from './service.ts';
import { type SourceNode, sourceOf, triggerOf } from './settings.ts';
import type { SourceStore } from './source-store.ts';
import { backoffMs } from './state.ts';
import type { WaitingItem } from './waiting-items.ts';

/** The trigger's switches and its published version are read again after this many runs. */
const BATCH_SIZE = 100;
const STARTS_AT_ONCE = 10;
/** Larger items start one at a time, for memory's sake. */
const SMALL_ITEM_BYTES = 256 * 1024;
const FIRST_RETRY_MS = 5000;

/** Starts the runs of one batch of a trigger's waiting items. */
class Batch {
  readonly #host: ServiceHost;
  readonly #store: SourceStore;
  readonly #address: TriggerAddress;
  readonly #target?: Target;
  readonly #node: SourceNode;
  #service?: Promise<Service>;

  constructor(host: ServiceHost, store: SourceStore, address: TriggerAddress, target?: Target) {
    this.#host = host;
    this.#store = store;
    this.#address = address;
    this.#target = target;
    // Items are completed with the settings that found them, though others may have been published since.
    this.#node = target && sourceOf(target, target.node) === store.state.id ? target.node : store.state.node;
  }

  async start(items: WaitingItem[]): Promise<void> {
    // A workflow with limits queues its runs, so those are started in the items' order.
    const isOrdered = this.#target?.document.settings?.limits || items.some(({ size }) => size > SMALL_ITEM_BYTES);
    await inTurns(items, isOrdered ? 1 : STARTS_AT_ONCE, async (item) => {
      if (isPaused(this.#store)) return;
      try {
        await this.#startOne(item);
        // Only after the start: a crash in between repeats it, and the run's id makes that harmless.
        this.#store.waiting.remove(item);
      } catch (error) {
        this.#postpone(item, error);
      }
    });
  }

  async #startOne(item: WaitingItem): Promise<void> {
    const { env, workspaceId, reserve } = this.#host;
    const { workflowId, nodeId } = this.#address;
    const { runId: id } = item;
    const entry = { id, workspaceId, workflowId, nodeId, receivedAt: Date.now() };
    const published = this.#target?.published;
    // The trigger has been removed, or the workflow deleted.
    if (!published) return;

    const input = await this.#complete(item);
    if (input === undefined) return;
    try {
      toLimitedJson(input, 'The item');
    } catch (error) {
      await reserve('platformCalls');
      return logDelivery(database(env), { ...entry, outcome: 'skipped', reason: messageOf(error) });
    }
    await reserve('objectCalls');
    await startRun(env, {
      ...fromVersion(published, nodeId),
      id,
      input,
      delivery: { ...entry, outcome: 'accepted', runId: id },
    });
  }

  async #complete(item: WaitingItem): Promise<unknown> {
    const data = await this.#store.unseal(this.#store.waiting.textOf(item));
    if (!triggerOf(this.#node).complete) return data;
    this.#service ??= Service.open(this.#host, this.#node);
    return (await this.#service).complete(data, { runId: item.runId, isNew: item.isNew === 1 });
  }

  /** A failure that is the item's own holds up no other. One of the service or the platform holds up all. */
  #postpone(item: WaitingItem, error: unknown): void {
    const known = error instanceof ActionError ? error : undefined;
    const dueAt = Date.now() + backoffMs(FIRST_RETRY_MS, item.failures, known?.retryAfterMs);
    const pausedUntil = Date.now() + backoffMs(FIRST_RETRY_MS, 0, known?.retryAfterMs);
    this.#store.waiting.postpone(item, dueAt);
    this.#store.update({ itemError: messageOf(error), ...((known?.retry ?? true) && { pausedUntil }) });
  }
}

const isPaused = ({ state }: SourceStore) => (state.pausedUntil ?? 0) > Date.now();

/** Says whether the trigger is on. The items of one that is off are kept for when it is on again. */
async function startRunsOf(host: ServiceHost, store: SourceStore, address: TriggerAddress): Promise<boolean> {
  for (;;) {
    await host.reserve('platformCalls');
    const target = await findTarget(host.env, address, store.state.node.type);
    if (target?.published && target.offBecause) return false;
    const items = isPaused(store) ? [] : store.waiting.due(address, Date.now(), BATCH_SIZE);
    await new Batch(host, store, address, target).start(items);
    if (items.length < BATCH_SIZE) return true;
  }
}

/** Starts a run for each waiting item that is due. Gives the time at which more will be. */
export async function startWaitingRuns(host: ServiceHost, store: SourceStore): Promise<number> {
  const switchedOff = new Set<string>();
  const keyOf = ({ workflowId, nodeId }: TriggerAddress) => `${workflowId}/${nodeId}`;
  for (const address of store.waiting.triggers())
    if (!(await startRunsOf(host, store, address))) switchedOff.add(keyOf(address));

  const left = store.waiting.triggers();
  if (left.length === 0) store.update({ itemError: undefined, pausedUntil: undefined });
  const times = left.filter((address) => !switchedOff.has(keyOf(address))).map(({ dueAt }) => dueAt);
  return Math.max(Math.min(...times), store.state.pausedUntil ?? 0);
}

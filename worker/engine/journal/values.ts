import { randomId } from '../../store/ids.ts';
import { exceedsDepth } from '../../workflow/json.ts';
import { exceedsBytes, formatBytes, limits } from '../../workflow/limits.ts';
import type { MemoryHold } from '../memory/hold.ts';
import { ValueCache } from '../memory/value-cache.ts';
import type { StoredValue } from '../planner/state.ts';
import { StepFailure } from '../planner/step-failure.ts';
import { type RunStorage, VALUE_PREFIX } from './storage.ts';

// In characters of JSON. A character takes two bytes at most in storage, which keeps rows far below 2 MB.
const INLINE_SIZE = 2048;
const ROW_SIZE = 256 * 1024;
/** Room for the fields that a step puts around a value that is itself at the limit. */
const WRAPPER = { bytes: 256 * 1024, depth: 4 };

/** Where values too large for a row go. */
export interface Overflow {
  put(name: string, json: string): Promise<unknown>;
  get(name: string): Promise<string>;
}

/** Changes JSON on its way to storage and back. What it has encoded starts with "!". */
export interface ValueCodec {
  /** Unset while new values are stored as they are. */
  encode?(json: string): Promise<string>;
  decode(text: string): Promise<string>;
}

/** JSON for a value that a step takes or gives. `what` names it in the error when it passes a limit. */
export function toLimitedJson(value: unknown, what: string): string {
  if (exceedsDepth(value, limits.valueDepth + WRAPPER.depth)) {
    throw new StepFailure(`${what} is nested deeper than the limit of ${limits.valueDepth} levels`);
  }
  const json = JSON.stringify(value) ?? 'null';
  if (exceedsBytes(json, limits.valueBytes + WRAPPER.bytes)) {
    throw new StepFailure(
      `${what} is over the limit of ${formatBytes(limits.valueBytes)}. Pass large content on as a file`,
    );
  }
  return json;
}

/** Keeps a run's JSON values: small ones inside their step's row, larger ones in a row of their own, the largest in R2. */
export class Values {
  /** Told of each call to the overflow. */
  onOverflow?: () => void;
  readonly #storage: RunStorage;
  readonly #overflow: Overflow;
  readonly #codec?: ValueCodec;
  readonly #cache = new ValueCache();

  constructor(storage: RunStorage, overflow: Overflow, codec?: ValueCodec) {
    this.#storage = storage;
    this.#overflow = overflow;
    this.#codec = codec;
  }

  async put(json: string): Promise<StoredValue> {
    const size = json.length;
    const text = this.#codec?.encode ? await this.#codec.encode(json) : json;
    if (text.length <= INLINE_SIZE) return { size, json: text };
    // A new name for every write, since R2 takes only one write a second to a key.
    const name = VALUE_PREFIX + randomId();
    if (text.length <= ROW_SIZE) {
      this.#storage.put(name, text);
      return { size, row: name };
    }
    this.onOverflow?.();
    await this.#overflow.put(name, text);
    this.#cache.putJson(name, json);
    return { size, object: name };
  }

  /** Reads a value for a step to use. Readers share it, so none may change it. With `memory`, it waits for room. */
  async get(stored: StoredValue | undefined, memory?: MemoryHold): Promise<unknown> {
    if (!stored || 'json' in stored) return this.read(stored);
    const name = 'row' in stored ? stored.row : stored.object;
    const isMissing = () => !this.#cache.has(name);
    const room = isMissing() ? memory?.add(stored.size, isMissing) : undefined;
    if (room) await room;
    return this.#cache.get(name, stored.size, () => this.read(stored));
  }

  /** Reads a value once, without keeping it in memory. */
  async read(stored: StoredValue | undefined): Promise<unknown> {
    if (!stored) return undefined;
    if ('json' in stored) return this.#parse(stored.json);
    if ('object' in stored) this.onOverflow?.();
    return this.#parse(
      'row' in stored ? (this.#storage.get<string>(stored.row) as string) : await this.#overflow.get(stored.object),
    );
  }

  clearCache(): void {
    this.#cache.clear();
  }

  #parse(text: string): unknown {
    return this.#codec && text.startsWith('!') ? this.#codec.decode(text).then(JSON.parse) : JSON.parse(text);
  }
}

import { type Cached, isolateMemory, type MemoryBudget } from './budget.ts';

/** Below this, reading a value again costs too little to keep track of it once it is evicted. */
const WORTH_TRACKING = 256 * 1024;

/** It refers to nothing of its run but the other entries, since the budget outlives the run's object. */
class Entry implements Cached {
  readonly size: number;
  /** A value that has just been stored is held as JSON until someone reads it. */
  content?: string | Promise<unknown>;
  /** An evicted value is still of use until the collector takes it. */
  parsed?: WeakRef<object>;
  reads = { begun: 0, ended: 0 };
  readonly #name: string;
  readonly #entries: Map<string, Entry>;

  constructor(entries: Map<string, Entry>, name: string, size: number) {
    this.#entries = entries;
    this.#name = name;
    this.size = size;
  }

  /** A value that has been read once and not again has probably served its purpose. */
  get isWanted(): boolean {
    return this.reads.ended !== 1 || this.reads.begun > 1;
  }

  evict(): void {
    this.content = undefined;
    if (!this.parsed) this.#entries.delete(this.#name);
  }
}

/** The values of one run that are in memory, within the isolate's budget. */
export class ValueCache {
  readonly #budget: MemoryBudget;
  readonly #entries = new Map<string, Entry>();

  constructor(budget = isolateMemory) {
    this.#budget = budget;
  }

  /** Whether the value is there without being read or parsed. */
  has(name: string): boolean {
    const entry = this.#entries.get(name);
    return entry?.content instanceof Promise || entry?.parsed?.deref() !== undefined;
  }

  putJson(name: string, json: string): void {
    this.#keep(this.#entryFor(name, json.length), json);
  }

  async get(name: string, size: number, read: () => Promise<unknown>): Promise<unknown> {
    const entry = this.#entryFor(name, size);
    const { content } = entry;
    const known = typeof content === 'string' ? JSON.parse(content) : (content ?? entry.parsed?.deref());
    const reading = known === undefined ? read() : Promise.resolve(known);
    entry.reads.begun++;
    this.#keep(entry, reading);
    try {
      const value = await reading;
      entry.reads.ended++;
      const isTrackable = size > WORTH_TRACKING && typeof value === 'object' && value !== null;
      if (isTrackable && reading !== content) entry.parsed = new WeakRef(value);
      return value;
    } catch (error) {
      this.#budget.forget(entry);
      entry.evict();
      throw error;
    }
  }

  clear(): void {
    for (const entry of this.#entries.values()) this.#budget.forget(entry);
    this.#entries.clear();
  }

  #entryFor(name: string, size: number): Entry {
    const entry = this.#entries.get(name) ?? new Entry(this.#entries, name, size);
    this.#entries.set(name, entry);
    return entry;
  }

  #keep(entry: Entry, content: Entry['content']): void {
    entry.content = content;
    this.#budget.keep(entry);
  }
}

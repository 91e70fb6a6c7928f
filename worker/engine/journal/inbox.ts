import type { StoredValue } from '../planner/state.ts';
import type { RunStorage } from './storage.ts';

export interface Signal {
  payload?: StoredValue;
  at: number;
}

export const eventSignal = (name: string) => `event:${name}`;
/** Addressed to one step, by its link or by a decision in the editor. */
export const stepSignal = (key: string) => `step:${key}`;
export const childSignal = (runId: string) => `child:${runId}`;

const queuePrefix = (name: string) => `signal/${JSON.stringify(name)}/`;
const takenKey = (name: string, stepKey: string) => `taken/${JSON.stringify(name)}/${stepKey}`;
const COUNT_KEY = 'signals';

/** What a run has been sent. A signal is kept until a step takes it, so it may come before its wait. */
export class Inbox {
  readonly #storage: RunStorage;

  constructor(storage: RunStorage) {
    this.#storage = storage;
  }

  /** How many signals the run has been sent in all. */
  get count(): number {
    return this.#storage.get<number>(COUNT_KEY) ?? 0;
  }

  add(name: string, signal: Signal): void {
    const { count } = this;
    this.#storage.put(queuePrefix(name) + String(count).padStart(9, '0'), signal);
    this.#storage.put(COUNT_KEY, count + 1);
  }

  has(name: string): boolean {
    return this.#oldest(name) !== undefined;
  }

  /** The signal that a step has taken or would take. */
  peek(name: string, stepKey: string): Signal | undefined {
    return this.#storage.get<Signal>(takenKey(name, stepKey)) ?? this.#oldest(name)?.[1];
  }

  /** Gives a step the oldest signal of this name. A step that is redone gets the same one again. */
  take(name: string, stepKey: string): Signal | undefined {
    const taken = this.#storage.get<Signal>(takenKey(name, stepKey));
    const oldest = taken ? undefined : this.#oldest(name);
    if (!oldest) return taken;
    this.#storage.delete(oldest[0]);
    this.#storage.put(takenKey(name, stepKey), oldest[1]);
    return oldest[1];
  }

  /** Drops signals that only say "look again". */
  clear(name: string): void {
    for (const [key] of [...this.#storage.list({ prefix: queuePrefix(name) })]) this.#storage.delete(key);
  }

  #oldest(name: string): [string, Signal] | undefined {
    return [...this.#storage.list<Signal>({ prefix: queuePrefix(name), limit: 1 })][0];
  }
}

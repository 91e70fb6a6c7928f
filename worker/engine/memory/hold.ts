import { limits } from '../../workflow/limits.ts';
import { type Claim, isolateMemory, type MemoryBudget } from './budget.ts';

/** A step that handles no more than this is not counted and never waits. */
const UNCOUNTED = 128 * 1024;
const HEARTBEAT_MS = 1000;
/** Waiters poll, since a promise that one object resolves does not reliably wake another. */
const POLL_MS = 20;

/** One step's part of the budget. It grows as the step takes in large values, and ends with the step. */
export class MemoryHold {
  readonly #budget: MemoryBudget;
  readonly #signal: AbortSignal;
  readonly #claim: Claim = { bytes: 0, seenAt: 0 };
  #wanted = 0;
  #heartbeat?: ReturnType<typeof setInterval>;
  #isReleased = false;
  #waiters = 0;
  /** How long the step has waited for room, which does not count toward its timeout. */
  waitedMs = 0;

  constructor(signal: AbortSignal, budget = isolateMemory) {
    this.#budget = budget;
    this.#signal = signal;
  }

  get isWaiting(): boolean {
    return this.#waiters > 0;
  }

  /** Resolves once there is room for this many more bytes, or `isNeeded` no longer holds. */
  add(bytes: number, isNeeded?: () => boolean): Promise<void> | undefined {
    return this.cover(this.#wanted + bytes, isNeeded);
  }

  /** Like `add`, for bytes that may have been counted already, as an output that was made of an answer. */
  cover(bytes: number, isNeeded?: () => boolean): Promise<void> | undefined {
    if (bytes <= this.#wanted || this.#isReleased) return undefined;
    const before = this.#wanted;
    this.#wanted = bytes;
    if (bytes <= UNCOUNTED) return undefined;
    this.#heartbeat ??= setInterval(() => this.#budget.showLife(this.#claim), HEARTBEAT_MS);
    return this.#budget.tryToRaise(this.#claim, bytes) ? undefined : this.#wait(before, isNeeded);
  }

  /** Gives back all but `bytes`. */
  shrinkTo(bytes: number): void {
    if (bytes >= this.#wanted) return;
    this.#wanted = bytes;
    this.#budget.lower(this.#claim, bytes);
    if (bytes <= UNCOUNTED) this.#leave();
  }

  release(): void {
    this.#isReleased = true;
    this.#leave();
  }

  #leave(): void {
    if (this.#heartbeat === undefined) return;
    clearInterval(this.#heartbeat);
    this.#heartbeat = undefined;
    this.#budget.release(this.#claim);
  }

  async #wait(before: number, isNeeded = () => true): Promise<void> {
    this.#waiters++;
    try {
      do {
        const start = Date.now();
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
        this.waitedMs += (Date.now() - start) / this.#waiters;
        this.#signal.throwIfAborted();
        if (this.#isReleased) return;
        if (!isNeeded()) return this.shrinkTo(before);
      } while (!this.#budget.tryToRaise(this.#claim, this.#wanted));
    } finally {
      if (--this.#waiters === 0) this.#budget.stopWaiting(this.#claim);
    }
  }
}

/** About the length of a value's JSON, found without making it. It counts no further than a value's limit. */
export function roughSize(value: unknown): number {
  const unseen = [value];
  let size = 0;
  while (unseen.length > 0 && size <= limits.valueBytes) {
    const item = unseen.pop();
    size += typeof item === 'string' ? item.length + 3 : 4;
    if (typeof item !== 'object' || item === null) continue;
    if (Array.isArray(item)) {
      for (const child of item) unseen.push(child);
      continue;
    }
    for (const key in item) {
      size += key.length + 3;
      unseen.push(Reflect.get(item, key));
    }
  }
  return size;
}

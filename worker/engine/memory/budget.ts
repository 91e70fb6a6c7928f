/** In bytes of JSON, for all the runs of an isolate, which has 128 MB. Parsed values take more room than their JSON. */
const BUDGET = 24 * 1024 * 1024;
/** A value in flight exists about three times: as bytes, parsed, and as JSON on its way to storage. */
const COPIES_IN_FLIGHT = 3;
/** The one step that may go over the budget could itself be waiting for another, so it has that right only so long. */
const OVERDRAFT_MS = 30_000;
/** An object that is reset never releases what it held. So a hold counts only while it shows signs of life. */
const SILENCE_MS = 10_000;

/** Something in a cache, which gives way to bytes in flight. */
export interface Cached {
  readonly size: number;
  /** It is likely to be read again soon, as a loop's items are. The most recently used such entry is never evicted. */
  readonly isWanted: boolean;
  evict(): void;
}

export interface Claim {
  bytes: number;
  seenAt: number;
}

/** Shares memory between the large values that steps are working on, and those that runs keep in their caches. */
export class MemoryBudget {
  readonly #claims = new Set<Claim>();
  /** Longest waiting first. */
  readonly #waiting = new Set<Claim>();
  /** Steps that have each got a part of what they need would wait for each other, so one at a time may go over. */
  #overdraft?: { claim: Claim; since: number };
  /** Least recently used first. */
  readonly #cached = new Set<Cached>();
  #cachedBytes = 0;

  /** Counts an entry as the most recently used. */
  keep(entry: Cached): void {
    this.forget(entry);
    this.#cached.add(entry);
    this.#cachedBytes += entry.size;
    this.#evict();
  }

  forget(entry: Cached): void {
    if (this.#cached.delete(entry)) this.#cachedBytes -= entry.size;
  }

  /** Raises a claim to `bytes` if there is room, and otherwise puts it in the queue. */
  tryToRaise(claim: Claim, bytes: number): boolean {
    this.showLife(claim);
    const now = Date.now();
    for (const other of this.#claims) if (now - other.seenAt > SILENCE_MS) this.release(other);
    if (this.#overdraft && now - this.#overdraft.since > OVERDRAFT_MS) this.#overdraft = undefined;

    const others = this.#inFlight((other) => other !== claim && other !== this.#overdraft?.claim);
    if (this.#overdraft?.claim !== claim && others + bytes * COPIES_IN_FLIGHT > BUDGET) {
      this.#waiting.add(claim);
      const [next] = this.#waiting;
      if (this.#overdraft || next !== claim) return false;
      this.#overdraft = { claim, since: now };
    }
    this.#waiting.delete(claim);
    claim.bytes = bytes;
    this.#evict();
    return true;
  }

  lower(claim: Claim, bytes: number): void {
    claim.bytes = bytes;
    if (this.#overdraft?.claim === claim && this.#inFlight(() => true) <= BUDGET) this.#overdraft = undefined;
  }

  showLife(claim: Claim): void {
    claim.seenAt = Date.now();
    this.#claims.add(claim);
  }

  stopWaiting(claim: Claim): void {
    this.#waiting.delete(claim);
  }

  release(claim: Claim): void {
    this.#claims.delete(claim);
    this.#waiting.delete(claim);
    if (this.#overdraft?.claim === claim) this.#overdraft = undefined;
  }

  #inFlight(counts: (claim: Claim) => boolean): number {
    let bytes = 0;
    for (const claim of this.#claims) if (counts(claim)) bytes += claim.bytes * COPIES_IN_FLIGHT;
    return bytes;
  }

  #evict(): void {
    const room = BUDGET - this.#inFlight(({ seenAt }) => Date.now() - seenAt <= SILENCE_MS);
    for (const entry of this.#cached) {
      if (this.#cachedBytes <= room || (this.#cached.size === 1 && entry.isWanted)) return;
      this.forget(entry);
      entry.evict();
    }
  }
}

export const isolateMemory = new MemoryBudget();

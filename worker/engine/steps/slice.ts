import { WORK_BUDGET } from '../sandbox/sandbox.ts';

/** Keeps a slice at a few seconds of CPU, well inside the 30 that an invocation gets. */
const STEPS = 5000;
const WORK = 3 * WORK_BUDGET;
/** Locally every object shares one thread, and a run that never paused would hold up the whole app. */
const WORK_BETWEEN_RESTS = WORK_BUDGET / 72;
const REST_MS = 5;
/** Calls to R2, of the Free plan's 1,000 to Cloudflare's services. A large file takes about 20. */
const OBJECT_CALLS = 200;
const unused = () => ({ subrequests: 0, platformCalls: 0, objectCalls: 0, steps: 0, work: 0 });
/** Calls to D1, R2 and other objects. The Free plan allows 50 queries to D1, and the outbox needs a few of its own. */
const PLATFORM_CALLS = 40;

/** What one invocation of the run's object may still spend. When a budget runs out, work waits for the next alarm. */
export class Slice {
  readonly #subrequestLimit: number;
  readonly #onSpent: () => void;
  #used = unused();
  #workAtLastRest = 0;
  #resting?: Promise<void>;
  #waiting: (() => void)[] = [];

  constructor(subrequestLimit: number, onSpent: () => void) {
    this.#subrequestLimit = subrequestLimit;
    this.#onSpent = onSpent;
  }

  get isSpent(): boolean {
    const { subrequests, platformCalls, objectCalls, steps, work } = this.#used;
    return (
      subrequests >= this.#subrequestLimit ||
      platformCalls >= PLATFORM_CALLS ||
      objectCalls >= OBJECT_CALLS ||
      steps >= STEPS ||
      work >= WORK
    );
  }

  spend(budget: 'work' | 'platformCalls' | 'objectCalls', amount: number): void {
    this.#used[budget] += amount;
  }

  /** Resolves when the budget has room for one more, in this slice or a later one. */
  async reserve(budget: 'subrequests' | 'platformCalls' | 'objectCalls' | 'steps'): Promise<void> {
    while (this.isSpent) await this.#nextSlice();
    this.#used[budget]++;
  }

  /** Starts `work` once there is budget for it, and other calls have had their turn. */
  async compute<Result>(work: () => Promise<Result>): Promise<Result> {
    while (this.#used.work >= WORK || this.#used.work - this.#workAtLastRest > WORK_BETWEEN_RESTS) {
      await (this.#used.work >= WORK ? this.#nextSlice() : this.#rest());
    }
    return work();
  }

  get hasWaiters(): boolean {
    return this.#waiting.length > 0;
  }

  renew(): void {
    this.#used = unused();
    this.#workAtLastRest = 0;
    for (const resume of this.#waiting.splice(0)) resume();
  }

  #nextSlice(): Promise<void> {
    return new Promise((resume) => {
      this.#waiting.push(resume);
      this.#onSpent();
    });
  }

  #rest(): Promise<void> {
    this.#resting ??= scheduler.wait(REST_MS).then(() => {
      this.#workAtLastRest = this.#used.work;
      this.#resting = undefined;
    });
    return this.#resting;
  }
}

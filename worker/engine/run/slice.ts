import { WORK_BUDGET } from '../sandbox/sandbox.ts';

/** Keeps a slice at a few seconds of CPU, well inside the 30 that an invocation gets. */
const STEPS = 5000;
const WORK = 3 * WORK_BUDGET;
/** Calls to D1, R2 and other objects. The Free plan allows 50 queries to D1, and the outbox needs a few of its own. */
const PLATFORM_CALLS = 40;

/** What one invocation of the run's object may still spend. When a budget runs out, work waits for the next alarm. */
export class Slice {
  readonly #subrequestLimit: number;
  readonly #onSpent: () => void;
  #used = { subrequests: 0, platformCalls: 0, steps: 0, work: 0 };
  #waiting: (() => void)[] = [];

  constructor(subrequestLimit: number, onSpent: () => void) {
    this.#subrequestLimit = subrequestLimit;
    this.#onSpent = onSpent;
  }

  get isSpent(): boolean {
    const { subrequests, platformCalls, steps, work } = this.#used;
    return subrequests >= this.#subrequestLimit || platformCalls >= PLATFORM_CALLS || steps >= STEPS || work >= WORK;
  }

  spend(budget: 'work' | 'platformCalls', amount: number): void {
    this.#used[budget] += amount;
  }

  /** Resolves when the budget has room for one more, in this slice or a later one. */
  async reserve(budget: 'subrequests' | 'platformCalls' | 'steps'): Promise<void> {
    while (this.isSpent) {
      await new Promise<void>((resume) => {
        this.#waiting.push(resume);
        this.#onSpent();
      });
    }
    this.#used[budget]++;
  }

  get hasWaiters(): boolean {
    return this.#waiting.length > 0;
  }

  renew(): void {
    this.#used = { subrequests: 0, platformCalls: 0, steps: 0, work: 0 };
    for (const resume of this.#waiting.splice(0)) resume();
  }
}

import { keyOf, type StepId } from '../planner/state.ts';

export const STEPS_IN_FLIGHT = 32;

/** The steps that wait for their turn, and those that have it. A step that calls out also needs a place among the calls. */
export class ReadySteps {
  readonly #callLimit: number;
  readonly #readyCalls: StepId[] = [];
  readonly #readyOthers: StepId[] = [];
  readonly #calls = new Set<string>();
  readonly #others = new Set<string>();

  constructor(callLimit: number) {
    this.#callLimit = callLimit;
  }

  get inFlight(): number {
    return this.#calls.size + this.#others.size;
  }

  get callsInFlight(): number {
    return this.#calls.size;
  }

  add(step: StepId, callsOut: boolean): void {
    (callsOut ? this.#readyCalls : this.#readyOthers).push(step);
  }

  /** Gives the steps that may begin now, and counts them as in flight. */
  take(): StepId[] {
    const room = STEPS_IN_FLIGHT - this.inFlight;
    const others = this.#readyOthers.splice(0, room);
    const calls = this.#readyCalls.splice(0, Math.min(room - others.length, this.#callLimit - this.#calls.size));
    for (const step of others) this.#others.add(keyOf(step));
    for (const step of calls) this.#calls.add(keyOf(step));
    return [...others, ...calls];
  }

  finish(step: StepId): void {
    const key = keyOf(step);
    this.#calls.delete(key);
    this.#others.delete(key);
  }

  clear(): void {
    this.#readyCalls.length = 0;
    this.#readyOthers.length = 0;
    this.#calls.clear();
    this.#others.clear();
  }
}

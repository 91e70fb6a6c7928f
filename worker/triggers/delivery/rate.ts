import { DurableObject } from 'cloudflare:workers';
import type { Env } from '../../store/bindings.ts';
import type { TriggerAddress } from '../../store/triggers.ts';
import { limits } from '../../workflow/limits.ts';
import type { Arrival } from './intake.ts';

// Each isolate counts for itself, and adds its count to the trigger's meter after every few deliveries.
// So a quiet trigger makes no call at all, and a busy one is limited across all locations.

const SECOND_MS = 1000;
const REPORT_EVERY = 10;
const REFUSALS_LOGGED_PER_MINUTE = 120;
const REMEMBERED_TRIGGERS = 5000;

/** Counts within a window that opens with the first count after the last one closed. */
class Window {
  readonly #lengthMs: number;
  #count = 0;
  closesAt = 0;

  constructor(lengthMs: number) {
    this.#lengthMs = lengthMs;
  }

  add(count: number, now: number): number {
    if (now >= this.closesAt) {
      this.closesAt = now + this.#lengthMs;
      this.#count = 0;
    }
    this.#count += count;
    return this.#count;
  }
}

/** Adds up one trigger's deliveries. It stores nothing: a restart only forgets the current second. */
export class Meter extends DurableObject<Env> {
  readonly #window = new Window(SECOND_MS);

  /** Gives the time for which further deliveries should be refused. */
  async add(count: number): Promise<number> {
    const now = Date.now();
    return this.#window.add(count, now) > limits.deliveriesPerSecond ? this.#window.closesAt - now : 0;
  }
}

const newTally = () => ({ deliveries: new Window(SECOND_MS), refusals: new Window(60 * SECOND_MS), fullUntil: 0 });
const tallies = new Map<string, ReturnType<typeof newTally>>();
const nameOf = ({ workflowId, nodeId }: TriggerAddress) => `${workflowId}/${nodeId}`;

function tallyOf(trigger: TriggerAddress) {
  if (tallies.size > REMEMBERED_TRIGGERS) tallies.clear();
  const tally = tallies.get(nameOf(trigger)) ?? newTally();
  tallies.set(nameOf(trigger), tally);
  return tally;
}

/** Counts a delivery, and says whether it is within the trigger's rate. It never waits. */
export function isWithinRate({ env, receivedAt: now, waitUntil }: Arrival, trigger: TriggerAddress): boolean {
  const tally = tallyOf(trigger);
  if (now < tally.fullUntil) return false;
  const count = tally.deliveries.add(1, now);
  if (count > limits.deliveriesPerSecond) return false;
  if (count % REPORT_EVERY === 0) {
    const meter = env.METERS.getByName(nameOf(trigger)) as unknown as Meter;
    const report = meter.add(REPORT_EVERY).then((fullForMs) => {
      if (fullForMs > 0) tally.fullUntil = Date.now() + fullForMs;
    });
    waitUntil(report.catch((error: unknown) => console.warn("A trigger's meter could not be reached", error)));
  }
  return true;
}

/** A flood of refusals must not become a flood of writes. */
export const mayLogRefusal = (trigger: TriggerAddress) =>
  tallyOf(trigger).refusals.add(1, Date.now()) <= REFUSALS_LOGGED_PER_MINUTE;

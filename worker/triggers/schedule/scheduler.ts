import { DurableObject } from 'cloudflare:workers';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { insertDelivery } from '../../store/deliveries.ts';
import { inTurns } from '../../store/in-turns.ts';
import { advanceSchedule, dueSchedules, type ScheduleCursor } from '../../store/schedules.ts';
import { withRetries } from '../../store/transient.ts';
import { type Firing, fire } from './fire.ts';

/** Each takes a D1 query, and the Free plan allows an invocation 50. */
export const SCHEDULES_PER_ALARM = 30;
const STARTS_AT_ONCE = 10;
/** A longer backlog counts as downtime. */
const MOST_TICKS = 10;
const RETRY_MS = 5000;
const TICK_PREFIX = 'tick/';

interface Tick {
  now: number;
  /** The last schedule that this tick has dealt with. One that failed is passed over, and is still due next minute. */
  after?: ScheduleCursor;
}

/**
 * Starts the schedules that are due, a batch for each alarm, since the cron tick itself has too little CPU time
 * and too few queries. Ticks are worked off in order, so a backlog delays scheduled times but loses none.
 */
export class Scheduler extends DurableObject<Env> {
  async tick(now: number): Promise<void> {
    const { kv } = this.ctx.storage;
    const key = TICK_PREFIX + String(now).padStart(15, '0');
    if (!kv.get(key)) kv.put(key, { now } satisfies Tick);
    for (const [oldest] of this.#ticks().slice(0, -MOST_TICKS)) kv.delete(oldest);
    await this.ctx.storage.setAlarm(Date.now());
  }

  override async alarm(): Promise<void> {
    const { storage } = this.ctx;
    const [key, tick] = this.#ticks()[0] ?? [];
    if (!key || !tick) return;
    try {
      const after = await this.#fireBatch(tick);
      if (after) storage.kv.put(key, { ...tick, after });
      else storage.kv.delete(key);
      if (this.#ticks().length > 0) await storage.setAlarm(Date.now());
    } catch (error) {
      // The platform gives up on an alarm that throws six times.
      console.error('The schedules could not be read or moved on, and will be tried again', error);
      await storage.setAlarm(Date.now() + RETRY_MS);
    }
  }

  #ticks(): [string, Tick][] {
    return [...this.ctx.storage.kv.list<Tick>({ prefix: TICK_PREFIX })];
  }

  /** Gives where to go on from, if there may be more. */
  async #fireBatch({ now, after }: Tick): Promise<ScheduleCursor | undefined> {
    const db = database(this.env);
    const due = await dueSchedules(db, now, SCHEDULES_PER_ALARM, after);
    const firings: Firing[] = [];
    await inTurns(due, STARTS_AT_ONCE, async (schedule) => {
      try {
        firings.push(await fire(this.env, schedule, now));
      } catch (error) {
        console.error(`A schedule of workflow ${schedule.workflowId} will be tried again on the next tick`, error);
      }
    });
    // Only after the starts: a crash in between repeats them, which is harmless.
    const [first, ...rest] = firings.flatMap((firing) => [
      advanceSchedule(db, firing),
      ...(firing.skipped ? [insertDelivery(db, firing.skipped)] : []),
    ]);
    if (first) await withRetries(() => db.batch([first, ...rest]));
    const last = due[SCHEDULES_PER_ALARM - 1];
    return last && { nextAt: last.nextAt, position: last.position };
  }
}

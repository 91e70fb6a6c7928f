import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { dueSchedules } from '../../store/schedules.ts';
import { withRetries } from '../../store/transient.ts';
import { areTriggersOff } from '../target.ts';
import type { Scheduler } from './scheduler.ts';

/** The cron tick's part: one indexed read, and one call if anything is due. */
export async function fireDueSchedules(env: Env, now: number): Promise<void> {
  if (areTriggersOff(env)) return;
  const [due] = await withRetries(() => dueSchedules(database(env), now, 1));
  if (due) await withRetries(() => (env.SCHEDULER.getByName('all') as unknown as Scheduler).tick(now));
}

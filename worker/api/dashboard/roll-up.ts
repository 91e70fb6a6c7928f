import type { Env } from '../../store/bindings.ts';
import { DAY_MS, deleteBucketsBefore, findEndAfter, HOUR_MS, readBacklog, rollUpUntil } from '../../store/run-stats.ts';

/** Longer than a run takes to reach the index, so that hardly any is marked as late. */
const LAG_MS = 30_000;
/** A roll-up writes a few rows for each workflow, so it waits until there is this much to count, or one this old. */
const WORTH_COUNTING = 200;
const LONGEST_WAIT_MS = 12 * HOUR_MS;
const RUNS_PER_TICK = 20_000;

const dayOf = (time: number) => Math.floor(time / DAY_MS);

/** Moves ended runs into the dashboard's buckets. */
export async function rollUpRuns({ DB }: Pick<Env, 'DB'>, scheduledTime: number): Promise<void> {
  const now = Math.min(scheduledTime, Date.now());
  const { watermark, waiting, oldestEnd } = await readBacklog(DB, WORTH_COUNTING);
  if (waiting < WORTH_COUNTING && (oldestEnd ?? now) > now - LONGEST_WAIT_MS) return;
  const lastEnd = (await findEndAfter(DB, RUNS_PER_TICK)) ?? now;
  const until = Math.min(lastEnd + 1, now - LAG_MS);
  await rollUpUntil(DB, until);
  if (dayOf(until) > dayOf(watermark)) await deleteBucketsBefore(DB, now - 2 * DAY_MS, now - 31 * DAY_MS);
}

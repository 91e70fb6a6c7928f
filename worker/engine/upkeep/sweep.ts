import { type Env, numberSetting } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { inTurns } from '../../store/in-turns.ts';
import { claimOverdueRuns, deleteRuns, findRunsEndedBefore } from '../../store/runs.ts';
import { withRetries } from '../../store/transient.ts';
import { callRun } from '../client/runs.ts';

const OVERDUE_MS = 2 * 60_000;
const DAY_MS = 86_400_000;
const DEFAULT_RETENTION_DAYS = 30;
const NUDGES_PER_TICK = 100;
/** Under the Free plan's 1,000 calls to Cloudflare's services in one invocation. */
const CLEARED_PER_BATCH = 500;
const BATCHES_PER_TICK = 20;
/** No batch starts later than this after the first, so that the ticks do not pile up. */
const CLEARING_MS = 45_000;
const CALLS_AT_ONCE = 10;

/** What the sweeps ask of the object `HeavyWork`. On the Free plan, a cron tick has no CPU time for hundreds of calls. */
export interface SweepWork {
  nudgeRuns(ids: string[]): Promise<void>;
  clearBatch(endedBefore: number): Promise<boolean>;
}

const inObject = <Result>(env: Env, call: (object: SweepWork) => Promise<Result>) =>
  withRetries(() => call(env.HEAVY_WORK.getByName('sweeps') as unknown as SweepWork));

export const retentionMs = (env: Env) => numberSetting(env.RUNNEL_RETENTION_DAYS, DEFAULT_RETENTION_DAYS) * DAY_MS;

/** Gives the items for which `call` resolved to true. One that fails is logged, and comes up again in a later sweep. */
async function callEach<Item>(items: Item[], call: (item: Item) => Promise<unknown>): Promise<Item[]> {
  const done: Item[] = [];
  await inTurns(items, CALLS_AT_ONCE, async (item) => {
    if (await call(item).catch((error: unknown) => console.warn('A sweep could not reach a run', error)))
      done.push(item);
  });
  return done;
}

/** Wakes runs that should have moved by now. It is the net under a run's own alarm. */
export async function nudgeStalledRuns(env: Env, now: number): Promise<void> {
  const ids = await claimOverdueRuns(database(env), now - OVERDUE_MS, now + OVERDUE_MS, NUDGES_PER_TICK);
  if (ids.length > 0) await inObject(env, (object) => object.nudgeRuns(ids));
}

export async function nudgeRuns(env: Env, ids: string[]): Promise<void> {
  await callEach(ids, (id) => callRun(env, id, (run) => run.nudge()));
}

/** Clears the object, the files and the index row of each run that ended before the retention period. */
export async function clearExpiredRuns(env: Env, now: number): Promise<void> {
  const cutoff = now - retentionMs(env);
  const deadline = Date.now() + CLEARING_MS;
  let hasMore = (await findRunsEndedBefore(database(env), cutoff, 1)).length > 0;
  for (let batch = 0; hasMore && batch < BATCHES_PER_TICK && Date.now() < deadline; batch++)
    hasMore = await inObject(env, (object) => object.clearBatch(cutoff));
}

/** Says whether another batch may find more to clear. */
export async function clearBatch(env: Env, cutoff: number): Promise<boolean> {
  const expired = await findRunsEndedBefore(database(env), cutoff, CLEARED_PER_BATCH);
  const cleared = await callEach(expired, ({ id, workspaceId }) =>
    callRun(env, id, (run) => run.clear(workspaceId, id, cutoff)),
  );
  if (cleared.length > 0)
    await deleteRuns(
      database(env),
      cleared.map(({ id }) => id),
    );
  return expired.length === CLEARED_PER_BATCH && cleared.length > 0;
}

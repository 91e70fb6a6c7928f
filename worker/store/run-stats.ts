import { withRetries } from './transient.ts';

// The buckets hold the runs that ended before the watermark. A run that is indexed late or retried behind it is marked
// by `upsertRun` with what the buckets hold for it. Buckets plus `UNCOUNTED` are therefore exact at every moment.

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
export const WHOLE_WORKSPACE = '';
export const WATERMARK = 'coalesce((select until from run_watermark where id = 1), 0)';

/** What the buckets lack of the runs that ended before ?1, with a weight of -1 for what they hold and should not. */
const UNCOUNTED = `
  select workspace_id, workflow_id, status, ended_at, ended_at - created_at as ms, 1 as weight, "trigger"
    from runs indexed by runs_by_end where ended_at >= ${WATERMARK} and ended_at < ?1 and counted_as is null
  union all
  select workspace_id, workflow_id, status, ended_at, ended_at - created_at, 1, "trigger"
    from runs indexed by runs_to_recount where counted_as is not null and ended_at < max(?1, ${WATERMARK})
  union all
  select workspace_id, workflow_id, counted_as, counted_end, counted_end - created_at, -1, "trigger"
    from runs indexed by runs_to_recount where counted_as is not null and counted_end is not null`;

/** A test of one step is not a run of the workflow. */
const COUNTS = `"trigger" not in ('step', 'partial')`;

const FIGURES = `
  sum(weight * (status = 'succeeded')) as succeeded, sum(weight * (status = 'failed')) as failed,
  sum(weight * (status = 'cancelled')) as cancelled, sum(weight * ms) as totalMs, max(max(weight * ms, 0)) as longestMs`;

const ADD_TO_BUCKETS = `
  with hours as materialized (
    select workspace_id, workflow_id, ended_at - ended_at % ${HOUR_MS} as hour, ${FIGURES}
    from (${UNCOUNTED}) where ${COUNTS} group by 1, 2, 3
  )
  insert into run_buckets (workspace_id, workflow_id, span_ms, start, succeeded, failed, cancelled, total_ms, longest_ms)
  select workspace_id, iif(whole.value, '${WHOLE_WORKSPACE}', workflow_id), span.value, hour - hour % span.value,
    sum(succeeded), sum(failed), sum(cancelled), sum(totalMs), max(longestMs)
  from hours, json_each('[${HOUR_MS}, ${DAY_MS}]') as span, json_each('[0, 1]') as whole
  group by 1, 2, 3, 4
  on conflict do update set
    succeeded = succeeded + excluded.succeeded, failed = failed + excluded.failed,
    cancelled = cancelled + excluded.cancelled, total_ms = total_ms + excluded.total_ms,
    longest_ms = max(longest_ms, excluded.longest_ms)`;

/** Counts the runs that ended before `until`, in one transaction. Safe to repeat, and to overlap with another call. */
export async function rollUpUntil(d1: D1Database, until: number): Promise<void> {
  await withRetries(() =>
    d1.batch([
      d1.prepare(ADD_TO_BUCKETS).bind(until),
      d1.prepare('update runs set counted_as = null, counted_end = null where counted_as is not null'),
      d1
        .prepare('insert into run_watermark values (1, ?1) on conflict do update set until = max(until, ?1)')
        .bind(until),
    ]),
  );
}

export interface Backlog {
  watermark: number;
  /** How many runs wait to be counted. It stops at `enough` of each kind. */
  waiting: number;
  oldestEnd: number | null;
}

export async function readBacklog(d1: D1Database, enough: number): Promise<Backlog> {
  const query = `
    select ${WATERMARK} as watermark, count(*) as waiting, min(ended) as oldestEnd from (
      select * from (select ended_at as ended from runs where ended_at >= ${WATERMARK} order by ended_at limit ?1)
      union all
      select * from (select coalesce(counted_end, ended_at) from runs where counted_as is not null limit ?1)
    )`;
  return (await withRetries(() => d1.prepare(query).bind(enough).first<Backlog>())) as Backlog;
}

/** When the run that is this many places past the watermark ended, if there are that many. */
export function findEndAfter(d1: D1Database, places: number): Promise<number | null> {
  const query = `select ended_at from runs where ended_at >= ${WATERMARK} order by ended_at limit 1 offset ?`;
  return withRetries(() => d1.prepare(query).bind(places).first<number>('ended_at'));
}

export async function deleteBucketsBefore(d1: D1Database, hourly: number, daily: number): Promise<void> {
  const query = `delete from run_buckets where start < iif(span_ms = ${HOUR_MS}, ?, ?)`;
  await withRetries(() => d1.prepare(query).bind(hourly, daily).run());
}

export interface BucketRow {
  workflowId: string;
  start: number;
  succeeded: number;
  failed: number;
  cancelled: number;
  totalMs: number;
  longestMs: number;
}

interface BucketRange {
  workflowIds: string[];
  spanMs: number;
  since: number;
}

/** `stored` has the named workflows and the whole workspace. `uncounted` has any workflow, and is to be added to it. */
export async function readBuckets(d1: D1Database, workspaceId: string, { workflowIds, spanMs, since }: BucketRange) {
  const stored = `
    select workflow_id as workflowId, start, succeeded, failed, cancelled, total_ms as totalMs, longest_ms as longestMs
    from run_buckets
    where workspace_id = ? and workflow_id in (select value from json_each(?)) and span_ms = ? and start >= ?`;
  const uncounted = `
    select workflow_id as workflowId, ended_at - ended_at % ?3 as start, ${FIGURES}
    from (${UNCOUNTED}) where workspace_id = ?2 and ${COUNTS} group by 1, 2`;
  // One transaction, so that a roll-up cannot come between the two.
  const [first, second] = await withRetries(() =>
    d1.batch<BucketRow>([
      d1.prepare(stored).bind(workspaceId, JSON.stringify([WHOLE_WORKSPACE, ...workflowIds]), spanMs, since),
      d1.prepare(uncounted).bind(Number.MAX_SAFE_INTEGER, workspaceId, spanMs),
    ]),
  );
  return { stored: first?.results ?? [], uncounted: second?.results ?? [] };
}

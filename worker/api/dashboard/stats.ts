import type { Bucket, Stats, StatsRange } from '../../shapes/dashboard.ts';
import { type BucketRow, DAY_MS, HOUR_MS, readBuckets, WHOLE_WORKSPACE } from '../../store/run-stats.ts';
import { toIso } from '../../store/runs.ts';

const RANGES: Record<StatsRange, { spanMs: number; count: number }> = {
  day: { spanMs: HOUR_MS, count: 24 },
  week: { spanMs: DAY_MS, count: 7 },
  month: { spanMs: DAY_MS, count: 30 },
};

function addUp(start: number, rows: BucketRow[] = []): Bucket {
  const sum = (figure: keyof Omit<Bucket, 'start'>) => rows.reduce((total, row) => total + row[figure], 0);
  return {
    start: toIso(start),
    succeeded: sum('succeeded'),
    failed: sum('failed'),
    cancelled: sum('cancelled'),
    totalMs: sum('totalMs'),
    longestMs: rows.reduce((longest, row) => Math.max(longest, row.longestMs), 0),
  };
}

/** Every bucket of the range, the empty ones too. The last is the one that `now` falls in. */
export async function readStats(
  d1: D1Database,
  workspaceId: string,
  { range, workflows }: { range: StatsRange; workflows: string[] },
  now: number,
): Promise<Stats> {
  const { spanMs, count } = RANGES[range];
  const since = now - (now % spanMs) - (count - 1) * spanMs;
  const { stored, uncounted } = await readBuckets(d1, workspaceId, { workflowIds: workflows, spanMs, since });

  function bucketsOf(id: string): Bucket[] {
    const isOwn = ({ workflowId }: BucketRow) => workflowId === id;
    const rows = [...stored.filter(isOwn), ...(id === WHOLE_WORKSPACE ? uncounted : uncounted.filter(isOwn))];
    const byStart = Map.groupBy(rows, ({ start }) => start);
    const starts = Array.from({ length: count }, (_, index) => since + index * spanMs);
    return starts.map((start) => addUp(start, byStart.get(start)));
  }

  return {
    spanMs,
    overall: bucketsOf(WHOLE_WORKSPACE),
    workflows: workflows.map((id) => ({ id, buckets: bucketsOf(id) })),
  };
}

import { and, desc, eq, getTableColumns, gte, inArray, isNotNull, isNull, lt, type SQL, sql } from 'drizzle-orm';
import { limits } from '../workflow/limits.ts';
import { RUN_STATUSES, type RunStatus, type RunSummary } from '../workflow/run.ts';
import { compiled } from './compiled.ts';
import type { Database } from './database.ts';
import { cursorAt, olderThan, type Page, type PageRequest, toPage } from './paging.ts';
import { WATERMARK } from './run-stats.ts';
import { runs } from './schema/runs.ts';
import { withRetries } from './transient.ts';

export type RunRow = Omit<typeof runs.$inferSelect, 'countedAs' | 'countedEnd' | 'searchText'>;

const { searchText: _, ...listed } = getTableColumns(runs);

export const toIso = (time: number) => new Date(time).toISOString();

export function toRunSummary(
  row: Omit<RunRow, 'revision' | 'dueAt' | 'approvals' | 'title'>,
  title: string | null,
): RunSummary {
  const { id, workflowId, version, trigger, status, error, createdAt, endedAt } = row;
  return {
    id,
    workflow: workflowId,
    title,
    version,
    trigger,
    status,
    error,
    createdAt: toIso(createdAt),
    endedAt: endedAt === null ? null : toIso(endedAt),
  };
}

const isCounted = (end: SQL) => sql`${end} < ${sql.raw(WATERMARK)}`;

/** A row that changes behind the watermark keeps what the buckets hold for it, until a roll-up has mended them. */
const ifCounted = (column: SQL, held: SQL, otherwise: SQL) => sql`case
  when runs.counted_as is not null or (runs.ended_at is excluded.ended_at and runs.status = excluded.status)
    then ${column}
  when ${isCounted(sql`runs.ended_at`)} then ${held}
  else ${otherwise} end`;

const RECOUNT = {
  countedAs: ifCounted(sql`runs.counted_as`, sql`runs.status`, sql`excluded.counted_as`),
  countedEnd: ifCounted(sql`runs.counted_end`, sql`runs.ended_at`, sql`null`),
};

export const upsertRun = compiled(runs, (db, slots) => {
  const { version, status, error, revision, endedAt, dueAt, approvals } = slots;
  return db
    .insert(runs)
    .values({ ...slots, countedAs: sql`iif(${isCounted(endedAt)}, 'nothing', null)` })
    .onConflictDoUpdate({
      target: runs.id,
      set: { version, status, error, revision, endedAt, dueAt, approvals, ...RECOUNT },
      // A woken run sends its row again, and only one that has not ended can have news at the same revision.
      setWhere: sql`${runs.revision} < ${revision} + (${endedAt} is null)`,
    });
});

export interface RunFilter {
  workflow?: string;
  status?: RunStatus;
  since?: number;
  until?: number;
}

/** With every status named, SQLite reads the head of each one's part of an index, and stops once the page is full. */
const hasStatus = (status?: RunStatus) => inArray(runs.status, status ? [status] : [...RUN_STATUSES]);

const passes = (workspaceId: string, { workflow, status, since, until }: RunFilter, cursor?: string) =>
  and(
    // A plus sign keeps a term from deciding which index, or which part of it, is read.
    workflow === undefined
      ? eq(runs.workspaceId, workspaceId)
      : and(eq(runs.workflowId, workflow), eq(sql`+${runs.workspaceId}`, workspaceId)),
    hasStatus(status),
    since === undefined ? undefined : gte(runs.createdAt, since),
    until === undefined ? undefined : lt(cursor ? sql`+${runs.createdAt}` : sql`${runs.createdAt}`, until),
    olderThan(cursor, runs),
  );

const NEWEST_FIRST = [desc(runs.createdAt), desc(runs.id)];

export async function listRuns(
  db: Database,
  workspaceId: string,
  filter: RunFilter,
  { cursor, limit }: PageRequest,
): Promise<Page<RunRow>> {
  const rows = await db
    .select(listed)
    .from(runs)
    .where(passes(workspaceId, filter, cursor))
    .orderBy(...NEWEST_FIRST)
    .limit(limit + 1);
  return toPage(rows, limit);
}

/**
 * Looks for folded text in the next stretch of runs, whose length is fixed.
 * A run whose title is encoded is given too, without `isMatch`, for the caller to decide on.
 */
export async function searchRuns(
  db: Database,
  workspaceId: string,
  { text, ...filter }: RunFilter & { text: string },
  { cursor, limit }: PageRequest,
): Promise<Page<RunRow & { isMatch: boolean }>> {
  const [last, beyond] = await db
    .select({ createdAt: runs.createdAt, id: runs.id })
    .from(runs)
    .where(passes(workspaceId, filter, cursor))
    .orderBy(...NEWEST_FIRST)
    .limit(2)
    .offset(limits.runsPerSearch - 1);
  const end = beyond && last;
  // The editor shows the start of an id, after a #.
  const isId = /^#\w{6}$/.test(text) ? sql`instr(${runs.id}, ${text.slice(1)}) = 1` : eq(runs.id, text);
  const isMatch = sql`(instr(${runs.searchText}, ${text}) or ${isId})`;
  const rows = await db
    .select({ ...listed, isMatch: sql`coalesce(${isMatch}, 0)`.mapWith(Boolean).as('is_match') })
    .from(runs)
    .where(
      and(
        // The stretch ends no earlier than `since`, and its end alone has to bound what is read.
        passes(workspaceId, end ? { ...filter, since: undefined } : filter, cursor),
        end && sql`(${runs.createdAt}, ${runs.id}) >= (${end.createdAt}, ${end.id})`,
        sql`(${isMatch} or (${runs.searchText} is null and ${runs.title} is not null))`,
      ),
    )
    .orderBy(...NEWEST_FIRST)
    .limit(limit + 1);
  const { items, next } = toPage(rows, limit);
  return { items, next: next ?? (end ? cursorAt(end) : null) };
}

export function findLatestRuns(db: Database, workflowIds: string[]): Promise<RunRow[]> {
  const latest = db
    .select({ id: runs.id })
    .from(runs)
    .where(and(eq(runs.workflowId, sql`wanted.value`), hasStatus()))
    .orderBy(...NEWEST_FIRST)
    .limit(1);
  return db
    .select(listed)
    .from(runs)
    .where(sql`${runs.id} in (select ${latest} from json_each(${JSON.stringify(workflowIds)}) as wanted)`);
}

export function findEndedRunsOf(db: Database, workflowId: string, before: number, limit: number) {
  const hasEnded = inArray(runs.status, ['succeeded', 'failed', 'cancelled']);
  return db
    .select({ id: runs.id })
    .from(runs)
    .where(and(eq(runs.workflowId, workflowId), hasEnded, lt(sql`+${runs.endedAt}`, before)))
    .limit(limit);
}

export async function listRunsAwaitingApproval(
  db: Database,
  workspaceId: string,
  { cursor, limit }: PageRequest,
): Promise<Page<RunRow>> {
  const isListed = and(eq(runs.workspaceId, workspaceId), isNotNull(runs.approvals), olderThan(cursor, runs));
  return toPage(
    await db
      .select(listed)
      .from(runs)
      .where(isListed)
      .orderBy(...NEWEST_FIRST)
      .limit(limit + 1),
    limit,
  );
}

/** Takes runs that should have moved before `before`, and puts them off until `again` so that others get their turn. */
export async function claimOverdueRuns(db: Database, before: number, again: number, limit: number): Promise<string[]> {
  const overdue = db
    .select({ id: runs.id })
    .from(runs)
    .where(and(isNull(runs.endedAt), lt(runs.dueAt, before)))
    .orderBy(runs.dueAt)
    .limit(limit);
  const claimed = await withRetries(() =>
    db.update(runs).set({ dueAt: again }).where(inArray(runs.id, overdue)).returning({ id: runs.id }),
  );
  return claimed.map(({ id }) => id);
}

export function findRunsEndedBefore(db: Database, time: number, limit: number) {
  const { id, workspaceId } = runs;
  return withRetries(() =>
    db.select({ id, workspaceId }).from(runs).where(lt(runs.endedAt, time)).orderBy(runs.endedAt).limit(limit),
  );
}

export async function deleteRuns(db: Database, ids: string[]): Promise<void> {
  // One parameter however many ids, since D1 takes 100 at most.
  await withRetries(() =>
    db.delete(runs).where(sql`${runs.id} in (select value from json_each(${JSON.stringify(ids)}))`),
  );
}

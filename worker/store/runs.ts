import { and, desc, eq, gte, inArray, isNotNull, isNull, lt, lte, sql } from 'drizzle-orm';
import type { RunStatus, RunSummary } from '../workflow/run.ts';
import type { Database } from './database.ts';
import { olderThan, type Page, type PageRequest, toPage } from './paging.ts';
import { runs } from './schema/runs.ts';
import { withRetries } from './transient.ts';
import type { Statement } from './versions.ts';

export type RunRow = typeof runs.$inferSelect;

export const toIso = (time: number) => new Date(time).toISOString();

export function toRunSummary(row: Omit<RunRow, 'revision' | 'dueAt' | 'approvals'>): RunSummary {
  const { id, workflowId, version, trigger, status, error, createdAt, endedAt } = row;
  return {
    id,
    workflow: workflowId,
    version,
    trigger,
    status,
    error,
    createdAt: toIso(createdAt),
    endedAt: endedAt === null ? null : toIso(endedAt),
  };
}

export async function indexRun(db: Database, row: RunRow, alongside: Statement[] = []): Promise<void> {
  const { version, status, error, revision, endedAt, dueAt, approvals } = row;
  const upsert = db
    .insert(runs)
    .values(row)
    .onConflictDoUpdate({
      target: runs.id,
      set: { version, status, error, revision, endedAt, dueAt, approvals },
      setWhere: lte(runs.revision, revision),
    });
  await (alongside.length > 0 ? db.batch([upsert, ...alongside]) : upsert);
}

export interface RunFilter {
  workflow?: string;
  status?: RunStatus;
  since?: number;
  until?: number;
}

export async function listRuns(
  db: Database,
  workspaceId: string,
  filter: RunFilter,
  { cursor, limit }: PageRequest,
): Promise<Page<RunRow>> {
  const { workflow, status, since, until } = filter;
  const rows = await db
    .select()
    .from(runs)
    .where(
      and(
        eq(runs.workspaceId, workspaceId),
        workflow === undefined ? undefined : eq(runs.workflowId, workflow),
        status && eq(runs.status, status),
        since === undefined ? undefined : gte(runs.createdAt, since),
        until === undefined ? undefined : lt(runs.createdAt, until),
        olderThan(cursor, runs),
      ),
    )
    .orderBy(desc(runs.createdAt), desc(runs.id))
    .limit(limit + 1);
  return toPage(rows, limit);
}

export async function listRunsAwaitingApproval(
  db: Database,
  workspaceId: string,
  { cursor, limit }: PageRequest,
): Promise<Page<RunRow>> {
  const isListed = and(eq(runs.workspaceId, workspaceId), isNotNull(runs.approvals), olderThan(cursor, runs));
  return toPage(
    await db
      .select()
      .from(runs)
      .where(isListed)
      .orderBy(desc(runs.createdAt), desc(runs.id))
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

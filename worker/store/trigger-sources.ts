import { and, asc, eq, lte } from 'drizzle-orm';
import type { Database } from './database.ts';
import { triggerSources } from './schema/trigger-sources.ts';
import { withRetries } from './transient.ts';
import type { Statement } from './versions.ts';

export type SourceRow = typeof triggerSources.$inferSelect;

const ofWorkflow = (workflowId: string) => eq(triggerSources.workflowId, workflowId);

/** Statements that add `rows`, and make all of the workflow's rows due, those of its earlier versions too. */
export const addSources = (db: Database, workflowId: string, rows: SourceRow[], now: number): Statement[] => [
  db.update(triggerSources).set({ checkAt: now }).where(ofWorkflow(workflowId)),
  ...rows.map((row) => db.insert(triggerSources).values(row).onConflictDoNothing()),
];

export const findSources = (db: Database, workflowId: string): Promise<SourceRow[]> =>
  withRetries(() => db.select().from(triggerSources).where(ofWorkflow(workflowId)));

export const dueSources = (db: Database, now: number, limit: number): Promise<SourceRow[]> =>
  db
    .select()
    .from(triggerSources)
    .where(lte(triggerSources.checkAt, now))
    .orderBy(asc(triggerSources.checkAt))
    .limit(limit);

/** The statement that puts a row off, or deletes it when `checkAt` is null, unless a publish has touched it meanwhile. */
export function settleSource(db: Database, row: SourceRow, checkAt: number | null): Statement {
  const isUnchanged = and(
    ofWorkflow(row.workflowId),
    eq(triggerSources.nodeId, row.nodeId),
    eq(triggerSources.source, row.source),
    eq(triggerSources.checkAt, row.checkAt),
  );
  if (checkAt === null) return db.delete(triggerSources).where(isUnchanged);
  return db.update(triggerSources).set({ checkAt }).where(isUnchanged);
}

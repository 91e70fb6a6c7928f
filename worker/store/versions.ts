import { and, desc, eq, getTableColumns, lt } from 'drizzle-orm';
import type { BatchItem } from 'drizzle-orm/batch';
import type { Database } from './database.ts';
import { badCursor, type Page, type PageRequest } from './paging.ts';
import { versions, workflows } from './schema/workflows.ts';
import { withRetries } from './transient.ts';
import type { WorkflowRow } from './workflows.ts';

export type VersionRow = typeof versions.$inferSelect;
export type Statement = BatchItem<'sqlite'>;

/** Looks in every workspace, since a webhook's address names none. Callers check `workspaceId`. */
export function findPublished(db: Database, workflowId: string): Promise<VersionRow | undefined> {
  return withRetries(() =>
    db
      .select(getTableColumns(versions))
      .from(workflows)
      .innerJoin(versions, and(eq(versions.workflowId, workflows.id), eq(versions.version, workflows.publishedVersion)))
      .where(eq(workflows.id, workflowId))
      .get(),
  );
}

const ofWorkflow = (workspaceId: string, workflowId: string) =>
  and(eq(versions.workflowId, workflowId), eq(versions.workspaceId, workspaceId));

export function findVersion(
  db: Database,
  workspaceId: string,
  workflowId: string,
  version: number,
): Promise<VersionRow | undefined> {
  return db
    .select()
    .from(versions)
    .where(and(ofWorkflow(workspaceId, workflowId), eq(versions.version, version)))
    .get();
}

export async function listVersions(
  db: Database,
  workspaceId: string,
  workflowId: string,
  { cursor, limit }: PageRequest,
): Promise<Page<Pick<VersionRow, 'version' | 'createdAt'>>> {
  if (cursor && !/^\d+$/.test(cursor)) throw badCursor();
  const rows = await db
    .select({ version: versions.version, createdAt: versions.createdAt })
    .from(versions)
    .where(and(ofWorkflow(workspaceId, workflowId), cursor ? lt(versions.version, Number(cursor)) : undefined))
    .orderBy(desc(versions.version))
    .limit(limit + 1);
  return { items: rows.slice(0, limit), next: rows.length > limit ? String(rows[limit - 1]?.version) : null };
}

/**
 * Makes a draft the next version, in one transaction with `alongside`.
 * Gives undefined when another publish took that number first.
 */
export async function insertVersion(
  db: Database,
  draft: WorkflowRow,
  origin: string,
  alongside: Statement[],
): Promise<number | undefined> {
  const { id: workflowId, workspaceId, document, revision } = draft;
  const version = (draft.publishedVersion ?? 0) + 1;
  try {
    await db.batch([
      db.insert(versions).values({ workflowId, version, workspaceId, origin, document, createdAt: Date.now() }),
      db
        .update(workflows)
        .set({ publishedVersion: version, publishedRevision: revision })
        .where(eq(workflows.id, workflowId)),
      ...alongside,
    ]);
    return version;
  } catch (error) {
    if (error instanceof Error && /constraint failed/i.test(error.message)) return undefined;
    throw error;
  }
}

import { and, desc, eq, getTableColumns, sql } from 'drizzle-orm';
import type { WorkflowDocument } from '../workflow/document.ts';
import type { Database } from './database.ts';
import { randomId } from './ids.ts';
import { olderThan, PAGE_BYTES, type Page, type PageRequest, toPage } from './paging.ts';
import { workflows } from './schema/workflows.ts';
import { withRetries } from './transient.ts';

export type WorkflowRow = typeof workflows.$inferSelect;
export type WorkflowSummaryRow = Omit<WorkflowRow, 'document'>;

const { document: _document, ...summaryColumns } = getTableColumns(workflows);

export const isWorkflow = (workspaceId: string, id: string) =>
  and(eq(workflows.id, id), eq(workflows.workspaceId, workspaceId));

export async function insertWorkflow(
  db: Database,
  workspaceId: string,
  document: WorkflowDocument,
): Promise<WorkflowRow> {
  const now = Date.now();
  const row = {
    id: randomId(),
    workspaceId,
    name: document.name,
    revision: 1,
    createdAt: now,
    updatedAt: now,
    document,
  };
  return db.insert(workflows).values(row).returning().get();
}

export function findWorkflow(db: Database, workspaceId: string, id: string): Promise<WorkflowRow | undefined> {
  return withRetries(() => db.select().from(workflows).where(isWorkflow(workspaceId, id)).get());
}

/** Stores a draft unless another save came first, in which case it gives undefined. */
export function updateDraft(
  db: Database,
  workspaceId: string,
  id: string,
  { revision, document, sameAsVersion }: Pick<WorkflowRow, 'revision' | 'document' | 'sameAsVersion'>,
): Promise<WorkflowRow | undefined> {
  return db
    .update(workflows)
    .set({ document, sameAsVersion, name: document.name, revision: revision + 1, updatedAt: Date.now() })
    .where(and(isWorkflow(workspaceId, id), eq(workflows.revision, revision)))
    .returning()
    .get();
}

export function updateWorkflow(
  db: Database,
  workspaceId: string,
  id: string,
  changes: Partial<Pick<WorkflowRow, 'folder' | 'enabled'>>,
): Promise<WorkflowSummaryRow | undefined> {
  return db
    .update(workflows)
    .set({ ...changes, updatedAt: Date.now() })
    .where(isWorkflow(workspaceId, id))
    .returning(summaryColumns)
    .get();
}

export async function deleteWorkflow(db: Database, workspaceId: string, id: string): Promise<boolean> {
  const deleted = await db.delete(workflows).where(isWorkflow(workspaceId, id)).returning({ id: workflows.id });
  return deleted.length > 0;
}

const inPage = (workspaceId: string, { cursor }: PageRequest) =>
  and(eq(workflows.workspaceId, workspaceId), olderThan(cursor, workflows));
const newestFirst = [desc(workflows.createdAt), desc(workflows.id)];

function selectSummaries(db: Database, workspaceId: string, page: PageRequest) {
  return db
    .select({ ...summaryColumns, bytes: sql<number>`octet_length(${workflows.document})` })
    .from(workflows)
    .where(inPage(workspaceId, page))
    .orderBy(...newestFirst)
    .limit(page.limit + 1);
}

export async function listWorkflowSummaries(
  db: Database,
  workspaceId: string,
  page: PageRequest,
): Promise<Page<WorkflowSummaryRow>> {
  return toPage(await selectSummaries(db, workspaceId, page), page.limit);
}

export async function listWorkflows(db: Database, workspaceId: string, page: PageRequest): Promise<Page<WorkflowRow>> {
  let bytes = 0;
  let count = 0;
  for (const summary of await selectSummaries(db, workspaceId, page)) {
    if (bytes > PAGE_BYTES || count === page.limit) break;
    bytes += summary.bytes;
    count++;
  }
  const rows = await db
    .select()
    .from(workflows)
    .where(inPage(workspaceId, page))
    .orderBy(...newestFirst)
    .limit(count + 1);
  return toPage(rows, count);
}

/** Of the workflows with these ids, those that exist, each with the number of its published version. */
export function findPublishedVersions(db: Database, workspaceId: string, ids: string[]) {
  // As one JSON value, since D1 binds 100 parameters at most.
  const isNamed = sql`${workflows.id} in (select value from json_each(${JSON.stringify(ids)}))`;
  return withRetries(() =>
    db
      .select({ id: workflows.id, name: workflows.name, version: workflows.publishedVersion })
      .from(workflows)
      .where(and(eq(workflows.workspaceId, workspaceId), isNamed)),
  );
}

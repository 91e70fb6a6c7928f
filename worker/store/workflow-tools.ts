import { and, asc, desc, eq, getTableColumns, sql } from 'drizzle-orm';
import type { WorkflowDocument } from '../workflow/document.ts';
import { limits } from '../workflow/limits.ts';
import type { Database } from './database.ts';
import { versions, workflows } from './schema/workflows.ts';
import type { WorkflowSummaryRow } from './workflows.ts';

// The queries that only MCP makes.

type ToolSettings = NonNullable<NonNullable<WorkflowDocument['settings']>['mcp']>;

export interface OfferedWorkflow {
  id: string;
  name: string;
  description: string | null;
  settings: ToolSettings;
}

/** The workflows that are switched on, and whose published version asks to be a tool. Oldest first. */
export function listOfferedWorkflows(db: Database, workspaceId: string): Promise<OfferedWorkflow[]> {
  const isOffered = sql`${versions.document} ->> '$.settings.mcp.enabled'`;
  return db
    .select({
      id: workflows.id,
      name: sql<string>`${versions.document} ->> '$.name'`,
      description: sql<string | null>`${versions.document} ->> '$.description'`,
      settings: sql`${versions.document} -> '$.settings.mcp'`.mapWith((json: string): ToolSettings => JSON.parse(json)),
    })
    .from(workflows)
    .innerJoin(versions, and(eq(versions.workflowId, workflows.id), eq(versions.version, workflows.publishedVersion)))
    .where(and(eq(workflows.workspaceId, workspaceId), eq(workflows.enabled, true), isOffered))
    .orderBy(asc(workflows.createdAt), asc(workflows.id))
    .limit(limits.workflowTools);
}

export function listWorkflowsFrom(
  db: Database,
  workspaceId: string,
  offset: number,
  limit: number,
): Promise<WorkflowSummaryRow[]> {
  const { document: _, ...summary } = getTableColumns(workflows);
  return db
    .select(summary)
    .from(workflows)
    .where(eq(workflows.workspaceId, workspaceId))
    .orderBy(desc(workflows.createdAt), desc(workflows.id))
    .limit(limit)
    .offset(offset);
}

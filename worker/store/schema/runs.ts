import { isNotNull } from 'drizzle-orm';
import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { RunError, RunStatus, WaitingApproval } from '../../workflow/run.ts';

/**
 * An index of runs. Each run's Durable Object is the truth.
 * It has no foreign keys: a row has to outlive its workflow for the run's object to be found and cleared.
 */
export const runs = sqliteTable(
  'runs',
  {
    id: text().primaryKey(),
    workspaceId: text().notNull(),
    workflowId: text().notNull(),
    version: integer(),
    trigger: text().notNull(),
    status: text().$type<RunStatus>().notNull(),
    error: text({ mode: 'json' }).$type<RunError>(),
    /** Rises with each change of the run, so that a late copy cannot overwrite a newer one. */
    revision: integer().notNull(),
    createdAt: integer().notNull(),
    endedAt: integer(),
    /** When the run should next have moved. Past that, the sweep wakes it. */
    dueAt: integer(),
    approvals: text({ mode: 'json' }).$type<WaitingApproval[]>(),
    /** As the run stores it: JSON, or what a codec has made of that. */
    title: text(),
    /** Null where a codec covers the run's data. It has no index, which would add rows to every run's bill. */
    searchText: text(),
    /** Set only while the dashboard's buckets are wrong about this run: the status and the end that they hold. */
    countedAs: text().$type<RunStatus | 'nothing'>(),
    countedEnd: integer(),
  },
  (table) => [
    // These two serve lists with a status and without: see `hasStatus`.
    index('runs_by_workspace').on(table.workspaceId, table.status, table.createdAt, table.id),
    index('runs_by_workflow').on(table.workflowId, table.status, table.createdAt, table.id),
    index('runs_awaiting_approval').on(table.workspaceId, table.createdAt, table.id).where(isNotNull(table.approvals)),
    // Serves both sweeps: of unfinished runs that are overdue, and of ended runs that have expired.
    index('runs_by_end').on(table.endedAt, table.dueAt),
    index('runs_to_recount').on(table.countedAs).where(isNotNull(table.countedAs)),
  ],
);

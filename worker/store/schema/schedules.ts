import { index, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { workspaceId } from './accounts.ts';
import { workflowId } from './workflows.ts';

/** One row for each schedule trigger of a published version. */
export const schedules = sqliteTable(
  'schedules',
  {
    workflowId: workflowId(),
    nodeId: text().notNull(),
    workspaceId: workspaceId(),
    cron: text().notNull(),
    timezone: text().notNull(),
    nextAt: integer().notNull(),
    lastRunId: text(),
  },
  (table) => [primaryKey({ columns: [table.workflowId, table.nodeId] }), index('schedules_by_time').on(table.nextAt)],
);

import { index, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';

/**
 * Which source each published poll or service trigger listens to, so that the source hears of a change even after a crash.
 * It has no foreign keys: a deleted workflow's row stays until its webhook has been removed.
 */
export const triggerSources = sqliteTable(
  'trigger_sources',
  {
    workflowId: text().notNull(),
    nodeId: text().notNull(),
    source: text().notNull(),
    checkAt: integer().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.workflowId, table.nodeId, table.source] }),
    index('trigger_sources_by_time').on(table.checkAt),
  ],
);

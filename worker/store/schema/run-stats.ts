import { integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';

/** The runs that ended in one hour or one day. Like the run index it has no foreign keys: old rows expire. */
export const runBuckets = sqliteTable(
  'run_buckets',
  {
    workspaceId: text().notNull(),
    /** Empty for the whole workspace. */
    workflowId: text().notNull(),
    spanMs: integer().notNull(),
    start: integer().notNull(),
    succeeded: integer().notNull(),
    failed: integer().notNull(),
    cancelled: integer().notNull(),
    totalMs: integer().notNull(),
    longestMs: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.workspaceId, table.workflowId, table.spanMs, table.start] })],
);

/** One row for the instance. The buckets hold the runs that ended before `until`. */
export const runWatermark = sqliteTable('run_watermark', { id: integer().primaryKey(), until: integer().notNull() });

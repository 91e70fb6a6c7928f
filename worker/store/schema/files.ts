import { integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { workspaceId } from './accounts.ts';

/** The files that workflows keep by name. Their content is in R2. */
export const keptFiles = sqliteTable(
  'kept_files',
  {
    workspaceId: workspaceId(),
    name: text().notNull(),
    fileId: text().notNull(),
    type: text().notNull(),
    size: integer().notNull(),
    /** The secret part of its public link. */
    token: text().unique(),
    updatedAt: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.workspaceId, table.name] })],
);

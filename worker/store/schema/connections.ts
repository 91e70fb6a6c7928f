import { integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { workspaceId } from './accounts.ts';

export const connections = sqliteTable(
  'connections',
  {
    workspaceId: workspaceId(),
    name: text().notNull(),
    type: text().notNull(),
    /** The values that are not secret. */
    settings: text({ mode: 'json' }).$type<Record<string, unknown>>().notNull(),
    /** The others, as encrypted JSON. */
    secrets: text().notNull(),
    createdAt: integer().notNull(),
    updatedAt: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.workspaceId, table.name] })],
);

export const variables = sqliteTable(
  'variables',
  {
    workspaceId: workspaceId(),
    name: text().notNull(),
    /** JSON. */
    value: text().notNull(),
    updatedAt: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.workspaceId, table.name] })],
);

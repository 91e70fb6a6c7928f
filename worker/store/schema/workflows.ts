import { index, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { WorkflowDocument } from '../../workflow/document.ts';
import { workspaceId } from './accounts.ts';
import { flag } from './columns.ts';

// Columns that come before the document are read without walking through it.
const document = () => text({ mode: 'json' }).$type<WorkflowDocument>().notNull();

export const workflows = sqliteTable(
  'workflows',
  {
    id: text().primaryKey(),
    workspaceId: workspaceId(),
    name: text().notNull(),
    folder: text(),
    /** When off, no trigger starts it. */
    enabled: flag().notNull().default(true),
    revision: integer().notNull(),
    publishedVersion: integer(),
    /** The revision that the published version was made from. */
    publishedRevision: integer(),
    createdAt: integer().notNull(),
    updatedAt: integer().notNull(),
    document: document(),
    /** The version that was published when the draft was last saved, if the two differed in nothing that a run sees. */
    sameAsVersion: integer(),
  },
  (table) => [index('workflows_by_workspace').on(table.workspaceId, table.createdAt, table.id)],
);

export const workflowId = () =>
  text()
    .notNull()
    .references(() => workflows.id, { onDelete: 'cascade' });

/** Rows are only ever added. */
export const versions = sqliteTable(
  'versions',
  {
    workflowId: workflowId(),
    version: integer().notNull(),
    workspaceId: workspaceId(),
    /** The address that it was published through, for links in runs that no request started. */
    origin: text().notNull(),
    createdAt: integer().notNull(),
    document: document(),
  },
  (table) => [primaryKey({ columns: [table.workflowId, table.version] })],
);

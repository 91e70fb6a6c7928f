import { index, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { WorkflowDocument } from '../../workflow/document.ts';
import type { NodeType } from '../../workflow/node-type.ts';
import { userId, users, workspaceId } from './accounts.ts';
import { flag } from './columns.ts';
import { workflowId } from './workflows.ts';

/** Rows are only ever added. They name people in words, so that they outlast accounts and keys. */
export const auditEvents = sqliteTable(
  'audit_events',
  {
    id: text().primaryKey(),
    workspaceId: workspaceId(),
    actor: text().notNull(),
    action: text().notNull(),
    target: text().notNull(),
    details: text({ mode: 'json' }).$type<Record<string, string | number | boolean>>().notNull(),
    createdAt: integer().notNull(),
  },
  (table) => [index('audit_events_by_workspace').on(table.workspaceId, table.createdAt, table.id)],
);

/** A user has at most one. */
export const resetLinks = sqliteTable('reset_links', {
  userId: userId().primaryKey(),
  tokenHash: text().notNull().unique(),
  workspaceId: workspaceId(),
  /** Null when the admin key made it. */
  makerId: text().references(() => users.id, { onDelete: 'cascade' }),
  expiresAt: integer().notNull(),
});

/** Counts tries at signing in and up. They come before any workspace is known. */
export const attempts = sqliteTable('attempts', {
  key: text().primaryKey(),
  count: integer().notNull(),
  endsAt: integer().notNull(),
});

/** Who has opened a WebSocket to which run, so that it can be closed when their access ends. */
export const watches = sqliteTable(
  'watches',
  {
    workspaceId: workspaceId(),
    /** A user's or a key's id. */
    watcherId: text().notNull(),
    runId: text().notNull(),
    openedAt: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.workspaceId, table.watcherId, table.runId] })],
);

/** A copy of a workflow, taken when it was shared and holding only what visitors may see. */
export const shares = sqliteTable('shares', {
  workflowId: workflowId().primaryKey(),
  workspaceId: workspaceId(),
  token: text().notNull().unique(),
  name: text().notNull(),
  steps: integer().notNull(),
  revision: integer().notNull(),
  withText: flag().notNull(),
  updatedAt: integer().notNull(),
  /** A PNG in base64. */
  preview: text().notNull(),
  types: text({ mode: 'json' }).$type<NodeType[]>().notNull(),
  document: text({ mode: 'json' }).$type<WorkflowDocument>().notNull(),
});

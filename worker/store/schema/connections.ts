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
    /** Names the object that renews an OAuth connection's tokens. It changes whenever they stop applying. */
    grantId: text(),
    /** Encrypted JSON. */
    tokens: text(),
    /** Why a person has to consent, for as long as one has to. */
    authorizationProblem: text(),
  },
  (table) => [primaryKey({ columns: [table.workspaceId, table.name] })],
);

/** A consent that has been asked for, until the provider sends the person back. */
export const consents = sqliteTable('connection_consents', {
  stateHash: text().primaryKey(),
  workspaceId: workspaceId(),
  name: text().notNull(),
  grantId: text().notNull(),
  /** PKCE's. It is of no use without the code, which is never stored. */
  verifier: text().notNull(),
  redirectUri: text().notNull(),
  sessionId: text(),
  /** As the audit log names them. */
  actor: text().notNull(),
  expiresAt: integer().notNull(),
});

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

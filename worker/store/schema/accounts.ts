import { index, integer, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';
import type { Role, SignUpRule } from '../../workflow/roles.ts';
import { date, flag } from './columns.ts';

// better-auth owns these tables and fixes their fields. It calls a workspace an organization.

const timestamps = () => ({ createdAt: date().notNull(), updatedAt: date().notNull() });

export const users = sqliteTable('users', {
  id: text().primaryKey(),
  name: text().notNull(),
  email: text().notNull().unique(),
  emailVerified: flag().notNull(),
  image: text(),
  isAnonymous: flag(),
  ...timestamps(),
});

export const userId = () =>
  text()
    .notNull()
    .references(() => users.id, { onDelete: 'cascade' });

export const workspaces = sqliteTable('workspaces', {
  id: text().primaryKey(),
  name: text().notNull(),
  slug: text().notNull().unique(),
  logo: text(),
  metadata: text(),
  /** Who may make an account on this instance. Only the first workspace has it. */
  signUp: text().$type<SignUpRule>(),
  createdAt: date().notNull(),
});

export const workspaceId = () =>
  text('workspace_id')
    .notNull()
    .references(() => workspaces.id, { onDelete: 'cascade' });

export const sessions = sqliteTable(
  'sessions',
  {
    id: text().primaryKey(),
    token: text().notNull().unique(),
    userId: userId(),
    activeOrganizationId: text('active_workspace_id'),
    ipAddress: text(),
    userAgent: text(),
    expiresAt: date().notNull(),
    ...timestamps(),
  },
  (table) => [index('sessions_by_user').on(table.userId)],
);

export const accounts = sqliteTable(
  'accounts',
  {
    id: text().primaryKey(),
    accountId: text().notNull(),
    providerId: text().notNull(),
    userId: userId(),
    accessToken: text(),
    refreshToken: text(),
    idToken: text(),
    accessTokenExpiresAt: date(),
    refreshTokenExpiresAt: date(),
    scope: text(),
    password: text(),
    ...timestamps(),
  },
  (table) => [index('accounts_by_user').on(table.userId)],
);

export const verifications = sqliteTable(
  'verifications',
  {
    id: text().primaryKey(),
    identifier: text().notNull(),
    value: text().notNull(),
    expiresAt: date().notNull(),
    ...timestamps(),
  },
  (table) => [index('verifications_by_identifier').on(table.identifier)],
);

export const members = sqliteTable(
  'members',
  {
    id: text().primaryKey(),
    organizationId: workspaceId(),
    userId: userId(),
    role: text().$type<Role>().notNull(),
    createdAt: date().notNull(),
  },
  (table) => [
    uniqueIndex('members_once').on(table.organizationId, table.userId),
    index('members_by_user').on(table.userId),
  ],
);

export const invitations = sqliteTable('invitations', {
  /** The hash of the link's token. */
  id: text().primaryKey(),
  organizationId: workspaceId(),
  email: text().notNull(),
  role: text().$type<Role>().notNull(),
  status: text().notNull(),
  /** Null when the admin key made it. */
  inviterId: text().references(() => users.id, { onDelete: 'cascade' }),
  expiresAt: date().notNull(),
  createdAt: date().notNull(),
});

export const apiKeys = sqliteTable(
  'api_keys',
  {
    id: text().primaryKey(),
    configId: text().notNull(),
    referenceId: workspaceId(),
    name: text(),
    start: text(),
    prefix: text(),
    /** The SHA-256 of the key. */
    key: text().notNull().unique(),
    enabled: flag(),
    permissions: text(),
    metadata: text(),
    refillInterval: integer(),
    refillAmount: integer(),
    lastRefillAt: date(),
    rateLimitEnabled: flag(),
    rateLimitTimeWindow: integer(),
    rateLimitMax: integer(),
    requestCount: integer(),
    remaining: integer(),
    lastRequest: date(),
    expiresAt: date(),
    ...timestamps(),
  },
  (table) => [index('api_keys_by_workspace').on(table.referenceId)],
);

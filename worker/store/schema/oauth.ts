import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { userId, workspaceId } from './accounts.ts';
import { date, flag } from './columns.ts';

// better-auth's OAuth provider owns these tables and fixes their fields. It writes its lists as JSON text.

/** A client registers before anyone has signed in, so it belongs to no workspace. What it is granted does. */
export const oauthClients = sqliteTable('oauth_clients', {
  id: text().primaryKey(),
  clientId: text().notNull().unique(),
  clientSecret: text(),
  clientDiscoveryId: text(),
  disabled: flag(),
  skipConsent: flag(),
  enableEndSession: flag(),
  subjectType: text(),
  scopes: text(),
  clientCredentialsScopes: text(),
  userId: text(),
  name: text(),
  uri: text(),
  icon: text(),
  contacts: text(),
  tos: text(),
  policy: text(),
  softwareId: text(),
  softwareVersion: text(),
  softwareStatement: text(),
  redirectUris: text().notNull(),
  postLogoutRedirectUris: text(),
  backchannelLogoutUri: text(),
  backchannelLogoutSessionRequired: flag(),
  tokenEndpointAuthMethod: text(),
  applicationType: text(),
  jwks: text(),
  jwksUri: text(),
  grantTypes: text(),
  responseTypes: text(),
  requirePKCE: flag(),
  dpopBoundAccessTokens: flag(),
  referenceId: text(),
  metadata: text(),
  createdAt: date(),
  updatedAt: date(),
});

/** One row for each address that /mcp is reached at. */
export const oauthResources = sqliteTable('oauth_resources', {
  id: text().primaryKey(),
  identifier: text().notNull().unique(),
  name: text().notNull(),
  accessTokenTtl: integer(),
  refreshTokenTtl: integer(),
  signingAlgorithm: text(),
  signingKeyId: text(),
  allowedScopes: text(),
  customClaims: text(),
  dpopBoundAccessTokensRequired: flag(),
  disabled: flag(),
  policyVersion: integer(),
  metadata: text(),
  createdAt: date(),
  updatedAt: date(),
});

const clientId = () =>
  text()
    .notNull()
    .references(() => oauthClients.clientId, { onDelete: 'cascade' });

const grant = () => ({
  id: text().primaryKey(),
  clientId: clientId(),
  userId: userId(),
  referenceId: workspaceId(),
  scopes: text().notNull(),
  resources: text(),
  requestedUserInfoClaims: text(),
  createdAt: date().notNull(),
});

const token = () => ({
  ...grant(),
  /** Its SHA-256. */
  token: text().notNull().unique(),
  sessionId: text(),
  authorizationCodeId: text(),
  confirmation: text(),
  revoked: date(),
  expiresAt: date().notNull(),
});

export const oauthConsents = sqliteTable('oauth_consents', { ...grant(), updatedAt: date().notNull() }, (table) => [
  index('oauth_consents_by_client').on(table.clientId),
]);

export const oauthAccessTokens = sqliteTable('oauth_access_tokens', { ...token(), refreshId: text() }, (table) => [
  index('oauth_access_tokens_by_client').on(table.clientId),
]);

export const oauthRefreshTokens = sqliteTable(
  'oauth_refresh_tokens',
  { ...token(), rotatedAt: date(), rotationReplayResponse: text(), rotationReplayExpiresAt: date(), authTime: date() },
  (table) => [index('oauth_refresh_tokens_by_client').on(table.clientId)],
);

// The provider requires these two, though no feature that writes to them is on.

export const oauthClientResources = sqliteTable('oauth_client_resources', {
  id: text().primaryKey(),
  clientId: clientId(),
  resourceId: text().notNull(),
  metadata: text(),
  createdAt: date(),
});

export const oauthClientAssertions = sqliteTable('oauth_client_assertions', {
  id: text().primaryKey(),
  expiresAt: date().notNull(),
});

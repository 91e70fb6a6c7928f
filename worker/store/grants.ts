import { and, desc, eq, gt, isNull, lt, notInArray } from 'drizzle-orm';
import type { Database } from './database.ts';
import { members, users } from './schema/accounts.ts';
import { oauthAccessTokens, oauthClients, oauthConsents, oauthRefreshTokens } from './schema/oauth.ts';
import { withRetries } from './transient.ts';

// A grant is a member's consent that an OAuth client may act for them in one workspace.

/** Finds a token only while its grant stands and its user is a member, with the role that they have now. */
export function findAccessToken(db: Database, hash: string) {
  const { token, clientId, userId, referenceId, scopes, revoked, expiresAt } = oauthAccessTokens;
  const isItsGrant = and(
    eq(oauthConsents.clientId, clientId),
    eq(oauthConsents.userId, userId),
    eq(oauthConsents.referenceId, referenceId),
  );
  return withRetries(() =>
    db
      .select({
        workspaceId: referenceId,
        scopes,
        role: members.role,
        user: { id: users.id, name: users.name, email: users.email },
      })
      .from(oauthAccessTokens)
      .innerJoin(oauthConsents, isItsGrant)
      .innerJoin(members, and(eq(members.organizationId, referenceId), eq(members.userId, userId)))
      .innerJoin(users, eq(users.id, userId))
      .where(and(eq(token, hash), isNull(revoked), gt(expiresAt, new Date())))
      .get(),
  );
}

export function findClient(db: Database, clientId: string) {
  return db.select({ name: oauthClients.name }).from(oauthClients).where(eq(oauthClients.clientId, clientId)).get();
}

export function listGrants(db: Database, workspaceId: string, userId: string) {
  const { clientId, scopes, createdAt } = oauthConsents;
  return db
    .select({ clientId, name: oauthClients.name, scopes, createdAt })
    .from(oauthConsents)
    .innerJoin(oauthClients, eq(oauthClients.clientId, clientId))
    .where(and(eq(oauthConsents.referenceId, workspaceId), eq(oauthConsents.userId, userId)))
    .orderBy(desc(createdAt));
}

/** Removes a grant with its tokens, and says whether there was one. */
export async function deleteGrant(db: Database, workspaceId: string, userId: string, clientId: string) {
  const deleteFrom = (table: typeof oauthConsents | typeof oauthAccessTokens | typeof oauthRefreshTokens) =>
    db
      .delete(table)
      .where(and(eq(table.clientId, clientId), eq(table.userId, userId), eq(table.referenceId, workspaceId)));
  const [{ meta }] = await db.batch([
    deleteFrom(oauthConsents),
    deleteFrom(oauthAccessTokens),
    deleteFrom(oauthRefreshTokens),
  ]);
  return meta.changes > 0;
}

/** Removes expired tokens, and the clients from before `registeredBefore` that nobody has granted anything. */
export async function deleteUnusedOAuthRows(db: Database, now: Date, registeredBefore: Date): Promise<void> {
  const granted = db.select({ clientId: oauthConsents.clientId }).from(oauthConsents);
  await db.batch([
    db.delete(oauthAccessTokens).where(lt(oauthAccessTokens.expiresAt, now)),
    db.delete(oauthRefreshTokens).where(lt(oauthRefreshTokens.expiresAt, now)),
    db
      .delete(oauthClients)
      .where(and(lt(oauthClients.createdAt, registeredBefore), notInArray(oauthClients.clientId, granted))),
  ]);
}

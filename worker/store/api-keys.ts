import { and, desc, eq, isNull, lt, or, sql } from 'drizzle-orm';
import type { Scope } from '../workflow/roles.ts';
import type { Database } from './database.ts';
import { olderThan, type PageRequest, toPage } from './paging.ts';
import { apiKeys, members, users } from './schema/accounts.ts';
import { withRetries } from './transient.ts';

// better-auth's plugin makes the rows, and keeps these two facts as JSON.
const makerId = sql<string>`${apiKeys.metadata} ->> '$.makerId'`;
const scope = sql<Scope>`${apiKeys.permissions} ->> '$.scope[0]'`;

const keyColumns = {
  id: apiKeys.id,
  name: sql<string>`${apiKeys.name}`,
  scope,
  expiresAt: apiKeys.expiresAt,
  lastUsedAt: apiKeys.lastRequest,
};

/** Every key of a workspace, or those of one member. */
export const keysOf = (workspaceId: string, userId?: string) =>
  and(eq(apiKeys.referenceId, workspaceId), userId === undefined ? undefined : eq(makerId, userId));

/** Finds a key only while its maker is a member, with the role that they have now. */
export function findApiKey(db: Database, hash: string) {
  return withRetries(() =>
    db
      .select({ ...keyColumns, workspaceId: apiKeys.referenceId, role: members.role })
      .from(apiKeys)
      .innerJoin(members, and(eq(members.organizationId, apiKeys.referenceId), eq(members.userId, makerId)))
      .where(eq(apiKeys.key, hash))
      .get(),
  );
}

export async function markKeyUsed(db: Database, id: string, unlessSince: Date): Promise<void> {
  await db
    .update(apiKeys)
    .set({ lastRequest: new Date() })
    .where(and(eq(apiKeys.id, id), or(isNull(apiKeys.lastRequest), lt(apiKeys.lastRequest, unlessSince))));
}

export async function listApiKeys(db: Database, workspaceId: string, userId: string | undefined, page: PageRequest) {
  const rows = await db
    .select({ ...keyColumns, start: apiKeys.start, maker: users.email, createdAt: sql<number>`${apiKeys.createdAt}` })
    .from(apiKeys)
    .innerJoin(users, eq(users.id, makerId))
    .where(and(keysOf(workspaceId, userId), olderThan(page.cursor, apiKeys)))
    .orderBy(desc(apiKeys.createdAt), desc(apiKeys.id))
    .limit(page.limit + 1);
  return toPage(rows, page.limit);
}

export function deleteApiKey(db: Database, workspaceId: string, userId: string | undefined, id: string) {
  return db
    .delete(apiKeys)
    .where(and(keysOf(workspaceId, userId), eq(apiKeys.id, id)))
    .returning({ name: apiKeys.name })
    .get();
}

import { and, asc, eq } from 'drizzle-orm';
import type { Database } from './database.ts';
import { randomId } from './ids.ts';
import { accounts, apiKeys, members, users, workspaces } from './schema/accounts.ts';
import { withRetries } from './transient.ts';

/** The first migration makes it. */
export const FIRST_WORKSPACE = 'main';
/** A fixed id, so that of two set-ups at once only one can succeed. */
const FIRST_OWNER = 'first-owner';

export async function hasOwner(db: Database): Promise<boolean> {
  return (
    (await db.select({ id: members.id }).from(members).where(eq(members.organizationId, FIRST_WORKSPACE)).limit(1))
      .length > 0
  );
}

/** Says whether the owner was made. It is not when there already is one. */
export async function insertOwner(
  db: Database,
  { name, email, passwordHash }: { name: string; email: string; passwordHash: string },
): Promise<boolean> {
  const userId = randomId();
  const times = { createdAt: new Date(), updatedAt: new Date() };
  try {
    await db.batch([
      db.insert(users).values({ id: userId, name, email, emailVerified: true, ...times }),
      db.insert(accounts).values({
        id: randomId(),
        accountId: userId,
        providerId: 'credential',
        userId,
        password: passwordHash,
        ...times,
      }),
      db.insert(members).values({
        id: FIRST_OWNER,
        organizationId: FIRST_WORKSPACE,
        userId,
        role: 'owner',
        createdAt: times.createdAt,
      }),
    ]);
    return true;
  } catch (error) {
    if (error instanceof Error && /constraint failed/i.test(error.message)) return false;
    throw error;
  }
}

/** A user's place in the workspace that they chose, or else in the first that they joined. */
export async function findMembership(db: Database, userId: string, preferredWorkspace?: string | null) {
  const memberships = await db
    .select({ workspaceId: members.organizationId, role: members.role })
    .from(members)
    .where(eq(members.userId, userId))
    .orderBy(asc(members.createdAt));
  return memberships.find(({ workspaceId }) => workspaceId === preferredWorkspace) ?? memberships[0];
}

export function findWorkspace(db: Database, id: string) {
  return db.select({ id: workspaces.id, name: workspaces.name }).from(workspaces).where(eq(workspaces.id, id)).get();
}

export function findApiKey(db: Database, hash: string) {
  return withRetries(() =>
    db
      .select()
      .from(apiKeys)
      .where(and(eq(apiKeys.key, hash), eq(apiKeys.enabled, true)))
      .get(),
  );
}

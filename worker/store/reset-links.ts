import { and, eq, gt } from 'drizzle-orm';
import { insertPassword } from './accounts.ts';
import type { Database } from './database.ts';
import { hashOfToken, randomId } from './ids.ts';
import { accounts, sessions, users } from './schema/accounts.ts';
import { resetLinks } from './schema/teams.ts';

type ResetLink = Omit<typeof resetLinks.$inferSelect, 'tokenHash'>;

/** Replaces the user's earlier link, and gives the new one's token. */
export async function insertResetLink(db: Database, link: ResetLink): Promise<string> {
  const token = randomId();
  const row = { ...link, tokenHash: hashOfToken(token) };
  await db.insert(resetLinks).values(row).onConflictDoUpdate({ target: resetLinks.userId, set: row });
  return token;
}

export function findResetLink(db: Database, token: string) {
  const { workspaceId, makerId } = resetLinks;
  return db
    .select({ workspaceId, makerId, user: { id: users.id, name: users.name, email: users.email } })
    .from(resetLinks)
    .innerJoin(users, eq(users.id, resetLinks.userId))
    .where(and(eq(resetLinks.tokenHash, hashOfToken(token)), gt(resetLinks.expiresAt, Date.now())))
    .get();
}

/** Says whether it was still there. */
export async function deleteResetLink(db: Database, token: string): Promise<boolean> {
  const deleted = await db
    .delete(resetLinks)
    .where(eq(resetLinks.tokenHash, hashOfToken(token)))
    .returning();
  return deleted.length > 0;
}

/** Leaves the new password as the only way in, so that two people cannot go on sharing the account unnoticed. */
export async function replaceCredentials(db: Database, userId: string, passwordHash: string): Promise<void> {
  await db.batch([
    db.delete(accounts).where(eq(accounts.userId, userId)),
    insertPassword(db, userId, passwordHash),
    db.delete(sessions).where(eq(sessions.userId, userId)),
  ]);
}

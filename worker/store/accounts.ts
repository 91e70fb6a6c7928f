import { eq } from 'drizzle-orm';
import type { Database } from './database.ts';
import { randomId } from './ids.ts';
import { accounts, members, users } from './schema/accounts.ts';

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

export function insertPassword(db: Database, userId: string, passwordHash: string) {
  const times = { createdAt: new Date(), updatedAt: new Date() };
  return db
    .insert(accounts)
    .values({ id: randomId(), accountId: userId, providerId: 'credential', userId, password: passwordHash, ...times });
}

export function findUserByEmail(db: Database, email: string) {
  return db.select({ id: users.id }).from(users).where(eq(users.email, email)).get();
}

/** Gives the owner's id, or undefined when there already is one. */
export async function insertOwner(
  db: Database,
  { name, email, passwordHash }: { name: string; email: string; passwordHash: string },
): Promise<string | undefined> {
  const userId = randomId();
  const times = { createdAt: new Date(), updatedAt: new Date() };
  try {
    await db.batch([
      db.insert(users).values({ id: userId, name, email, emailVerified: false, ...times }),
      insertPassword(db, userId, passwordHash),
      db.insert(members).values({
        id: FIRST_OWNER,
        organizationId: FIRST_WORKSPACE,
        userId,
        role: 'owner',
        createdAt: times.createdAt,
      }),
    ]);
    return userId;
  } catch (error) {
    if (error instanceof Error && /constraint failed/i.test(error.message)) return undefined;
    throw error;
  }
}

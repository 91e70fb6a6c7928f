import { eq, lte, sql } from 'drizzle-orm';
import type { Database } from './database.ts';
import { attempts } from './schema/teams.ts';

/** Counts in one statement, so that tries made at once cannot all pass as the first. */
export function countAttempt(db: Database, key: string, windowMs: number) {
  const now = Date.now();
  const hasEnded = lte(attempts.endsAt, now);
  return db
    .insert(attempts)
    .values({ key, count: 1, endsAt: now + windowMs })
    .onConflictDoUpdate({
      target: attempts.key,
      set: {
        count: sql`iif(${hasEnded}, 1, ${attempts.count} + 1)`,
        endsAt: sql`iif(${hasEnded}, excluded.ends_at, ${attempts.endsAt})`,
      },
    })
    .returning()
    .get();
}

export async function uncountAttempt(db: Database, key: string): Promise<void> {
  await db
    .update(attempts)
    .set({ count: sql`max(${attempts.count} - 1, 0)` })
    .where(eq(attempts.key, key));
}

export async function forgetAttempts(db: Database, key: string): Promise<void> {
  await db.delete(attempts).where(eq(attempts.key, key));
}

import { and, desc, eq, sql } from 'drizzle-orm';
import type { Database } from './database.ts';
import { watches } from './schema/teams.ts';

export async function insertWatch(db: Database, watch: Omit<typeof watches.$inferSelect, 'openedAt'>): Promise<void> {
  const openedAt = Date.now();
  await db
    .insert(watches)
    .values({ ...watch, openedAt })
    .onConflictDoUpdate({ target: [watches.workspaceId, watches.watcherId, watches.runId], set: { openedAt } });
}

export function listLatestWatches(db: Database, workspaceId: string, watcherIds: string[], limit: number) {
  // One JSON parameter, as D1 binds at most 100.
  const isTheirs = sql`${watches.watcherId} in (select value from json_each(${JSON.stringify(watcherIds)}))`;
  return db
    .select()
    .from(watches)
    .where(and(eq(watches.workspaceId, workspaceId), isTheirs))
    .orderBy(desc(watches.openedAt))
    .limit(limit);
}

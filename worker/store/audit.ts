import { and, desc, eq } from 'drizzle-orm';
import type { Database } from './database.ts';
import { randomId } from './ids.ts';
import { olderThan, type Page, type PageRequest, toPage } from './paging.ts';
import { auditEvents } from './schema/teams.ts';
import { withRetries } from './transient.ts';

export type AuditRow = typeof auditEvents.$inferSelect;

export async function insertAuditEvent(db: Database, event: Omit<AuditRow, 'id' | 'createdAt'>): Promise<void> {
  const row = { ...event, id: randomId(), createdAt: Date.now() };
  await withRetries(() => db.insert(auditEvents).values(row).onConflictDoNothing());
}

export async function listAuditEvents(db: Database, workspaceId: string, page: PageRequest): Promise<Page<AuditRow>> {
  const rows = await db
    .select()
    .from(auditEvents)
    .where(and(eq(auditEvents.workspaceId, workspaceId), olderThan(page.cursor, auditEvents)))
    .orderBy(desc(auditEvents.createdAt), desc(auditEvents.id))
    .limit(page.limit + 1);
  return toPage(rows, page.limit);
}

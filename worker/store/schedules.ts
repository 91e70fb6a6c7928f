import { and, asc, eq, lte, sql } from 'drizzle-orm';
import type { Database } from './database.ts';
import { schedules } from './schema/schedules.ts';
import { withRetries } from './transient.ts';
import type { Statement } from './versions.ts';

export type ScheduleRow = typeof schedules.$inferSelect;

/** Statements that make `rows` a workflow's schedules. One that is unchanged keeps its next time, which may be due. */
export function replaceSchedules(db: Database, workflowId: string, rows: ScheduleRow[]): Statement[] {
  const kept = JSON.stringify(rows.map(({ nodeId, cron, timezone }) => `${nodeId} ${timezone} ${cron}`));
  const identity = sql`${schedules.nodeId} || ' ' || ${schedules.timezone} || ' ' || ${schedules.cron}`;
  return [
    db
      .delete(schedules)
      .where(and(eq(schedules.workflowId, workflowId), sql`${identity} not in (select value from json_each(${kept}))`)),
    ...rows.map((row) => db.insert(schedules).values(row).onConflictDoNothing()),
  ];
}

export function dueSchedules(db: Database, now: number, limit: number): Promise<ScheduleRow[]> {
  return withRetries(() =>
    db.select().from(schedules).where(lte(schedules.nextAt, now)).orderBy(asc(schedules.nextAt)).limit(limit),
  );
}

/** Moves a schedule on, unless a publish or another tick already has. */
export async function advanceSchedule(db: Database, row: ScheduleRow, nextAt: number): Promise<void> {
  const isUnmoved = and(
    eq(schedules.workflowId, row.workflowId),
    eq(schedules.nodeId, row.nodeId),
    eq(schedules.nextAt, row.nextAt),
  );
  await withRetries(() => db.update(schedules).set({ nextAt }).where(isUnmoved));
}

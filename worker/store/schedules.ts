import { and, asc, eq, getTableColumns, lte, sql } from 'drizzle-orm';
import type { Database } from './database.ts';
import { schedules } from './schema/schedules.ts';
import type { TriggerAddress } from './triggers.ts';
import type { Statement } from './versions.ts';

export type ScheduleRow = typeof schedules.$inferSelect;

type NewSchedule = typeof schedules.$inferInsert;

/** A place in the order in which schedules come due. */
export interface ScheduleCursor {
  nextAt: number;
  position: number;
}

export interface ScheduleMove {
  schedule: ScheduleRow;
  nextAt: number;
  lastRunId: string | null;
}

const isSchedule = ({ workflowId, nodeId }: TriggerAddress) =>
  and(eq(schedules.workflowId, workflowId), eq(schedules.nodeId, nodeId));

/** Statements that make `rows` a workflow's schedules. One that is unchanged keeps its next time, which may be due. */
export function replaceSchedules(db: Database, workflowId: string, rows: NewSchedule[]): Statement[] {
  const kept = JSON.stringify(rows.map(({ nodeId }) => nodeId));
  const isDropped = sql`${schedules.nodeId} not in (select value from json_each(${kept}))`;
  return [
    db.delete(schedules).where(and(eq(schedules.workflowId, workflowId), isDropped)),
    ...rows.map(({ cron, timezone, nextAt, ...owner }) =>
      db
        .insert(schedules)
        .values({ ...owner, cron, timezone, nextAt })
        .onConflictDoUpdate({
          target: [schedules.workflowId, schedules.nodeId],
          set: { cron, timezone, nextAt },
          setWhere: sql`(${schedules.cron}, ${schedules.timezone}) <> (${cron}, ${timezone})`,
        }),
    ),
  ];
}

export const findSchedule = (db: Database, trigger: TriggerAddress): Promise<ScheduleRow | undefined> =>
  db.select().from(schedules).where(isSchedule(trigger)).get();

/** Reads only the rows that it gives: the index on the time also holds the rowid. */
export function dueSchedules(db: Database, now: number, limit: number, after?: ScheduleCursor) {
  const position = sql<number>`rowid`;
  const isAfter = after && sql`(${schedules.nextAt}, ${position}) > (${after.nextAt}, ${after.position})`;
  return db
    .select({ ...getTableColumns(schedules), position })
    .from(schedules)
    .where(and(lte(schedules.nextAt, now), isAfter))
    .orderBy(asc(schedules.nextAt), position)
    .limit(limit);
}

/** The statement that moves a schedule on, unless a publish has changed it meanwhile. */
export function advanceSchedule(db: Database, { schedule, nextAt, lastRunId }: ScheduleMove): Statement {
  const { cron, timezone } = schedule;
  const isUnchanged = and(
    eq(schedules.nextAt, schedule.nextAt),
    eq(schedules.cron, cron),
    eq(schedules.timezone, timezone),
  );
  return db
    .update(schedules)
    .set({ nextAt, lastRunId })
    .where(and(isSchedule(schedule), isUnchanged));
}

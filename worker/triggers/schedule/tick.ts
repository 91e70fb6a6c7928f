import { startRun } from '../../engine/client.ts';
import { fromVersion } from '../../engine/launch.ts';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { derivedId } from '../../store/ids.ts';
import { toIso } from '../../store/runs.ts';
import { advanceSchedule, dueSchedules, type ScheduleRow } from '../../store/schedules.ts';
import { findPublished } from '../../store/versions.ts';
import { latestInstant, nextInstant } from './cron.ts';

const SCHEDULES_PER_TICK = 200;

async function fire(env: Env, schedule: ScheduleRow, now: number): Promise<void> {
  const db = database(env);
  const { workflowId, nodeId } = schedule;
  // After downtime this is the last instant that was missed, so the schedule catches up once.
  const instant = Math.max(schedule.nextAt, latestInstant(schedule, now));
  const published = await findPublished(db, workflowId);
  if (published?.document.nodes.some(({ id }) => id === nodeId)) {
    const id = derivedId(workflowId, nodeId, 'schedule', instant);
    await startRun(env, { ...fromVersion(published, nodeId), id, input: { scheduledAt: toIso(instant) } });
  }
  // Only after the start: a crash in between repeats it, and the run's id makes that harmless.
  await advanceSchedule(db, schedule, nextInstant(schedule, now));
}

export async function fireDueSchedules(env: Env, now: number): Promise<void> {
  const due = await dueSchedules(database(env), now, SCHEDULES_PER_TICK);
  for (const result of await Promise.allSettled(due.map((schedule) => fire(env, schedule, now)))) {
    if (result.status === 'rejected') console.error('A schedule will be tried again on the next tick', result.reason);
  }
}

import { fromVersion } from '../../engine/client/launch.ts';
import { callRun, startRun } from '../../engine/client/runs.ts';
import type { Env } from '../../store/bindings.ts';
import type { NewDelivery } from '../../store/deliveries.ts';
import { derivedId } from '../../store/ids.ts';
import { toIso } from '../../store/runs.ts';
import type { ScheduleMove, ScheduleRow } from '../../store/schedules.ts';
import { scheduleTrigger } from '../../workflow/builtins/triggers.ts';
import { hasEnded } from '../../workflow/run.ts';
import { configOf, findTarget } from '../target.ts';
import { latestInstant, nextInstant } from './cron.ts';

/** One lost tick makes a time late. Any more is downtime. */
const LATE_MS = 90_000;

/** How a schedule is to be moved on, and what to log if it started no run. */
export type Firing = ScheduleMove & { skipped?: NewDelivery };

const describeSpan = (from: number, to: number) =>
  from === to ? `${toIso(from)} was missed` : `The times from ${toIso(from)} to ${toIso(to)} were missed`;

async function isStillGoing(env: Env, { lastRunId, workspaceId }: ScheduleRow): Promise<boolean> {
  const run = lastRunId && (await callRun(env, lastRunId, (last) => last.find(workspaceId)));
  return run ? !hasEnded(run.status) : false;
}

/** Starts the run that is due, if there should be one. Safe to repeat, since the run's id follows from its time. */
export async function fire(env: Env, schedule: ScheduleRow, now: number): Promise<Firing> {
  const { workspaceId, workflowId, nodeId, nextAt: firstDue } = schedule;
  const move = { schedule, nextAt: nextInstant(schedule, now), lastRunId: schedule.lastRunId };
  const target = await findTarget(env, schedule, scheduleTrigger.type);
  // Times that pass while it is switched off are not missed, so switching it on catches nothing up.
  if (!target?.published || target.offBecause) return move;

  const { missed, overlap } = scheduleTrigger.input.parse(configOf(target.node));
  const instant = latestInstant(schedule, firstDue, now);
  const id = derivedId(workflowId, nodeId, 'schedule', instant);
  const entry = { id, workspaceId, workflowId, nodeId, receivedAt: Date.now() };
  const skip = (reason: string): Firing => ({ ...move, skipped: { ...entry, outcome: 'skipped', reason } });

  const isLate = now - instant > LATE_MS;
  if (isLate && missed === 'skip') return skip(`${describeSpan(firstDue, instant)}, and skipped`);
  if (overlap === 'skip' && (await isStillGoing(env, schedule))) {
    return skip(`${toIso(instant)} was skipped, because run ${schedule.lastRunId} was still going`);
  }

  let reason: string | undefined;
  if (isLate) reason = `${describeSpan(firstDue, instant)}, and caught up with this run`;
  else if (firstDue < instant)
    reason = `${describeSpan(firstDue, latestInstant(schedule, firstDue, instant - 1))} before this run`;
  await startRun(env, {
    ...fromVersion(target.published, nodeId),
    id,
    input: { scheduledAt: toIso(instant) },
    delivery: { ...entry, outcome: 'accepted', reason, runId: id },
  });
  return { ...move, lastRunId: id };
}

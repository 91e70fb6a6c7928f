import type { Database } from '../store/database.ts';
import { replaceSchedules } from '../store/schedules.ts';
import type { Statement } from '../store/versions.ts';
import type { WorkflowRow } from '../store/workflows.ts';
import { scheduleTrigger } from '../workflow/builtins/triggers.ts';
import type { WorkflowDocument } from '../workflow/document.ts';
import type { Issue } from '../workflow/issues.ts';
import { checkSchedule, nextInstant } from './schedule/cron.ts';

function schedulesOf({ nodes }: WorkflowDocument) {
  return nodes.flatMap(({ id, type, config, disabled }) => {
    const schedule =
      type === scheduleTrigger.type && !disabled ? scheduleTrigger.input.safeParse(config).data : undefined;
    return schedule ? [{ nodeId: id, ...schedule }] : [];
  });
}

/** The checks of triggers that need more than the document to make. */
export function checkTriggers(document: WorkflowDocument): Issue[] {
  return schedulesOf(document).flatMap((schedule) => {
    const issue = checkSchedule(schedule);
    return issue ? [{ node: schedule.nodeId, ...issue }] : [];
  });
}

/** What a publish has to store for the workflow's triggers to fire. */
export function registerTriggers(
  db: Database,
  { id: workflowId, workspaceId, document }: WorkflowRow,
  now: number,
): Statement[] {
  const rows = schedulesOf(document).map((schedule) => ({
    ...schedule,
    workflowId,
    workspaceId,
    nextAt: nextInstant(schedule, now),
  }));
  return replaceSchedules(db, workflowId, rows);
}

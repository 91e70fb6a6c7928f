import type { z } from 'zod';
import type { Database } from '../../store/database.ts';
import { replaceSchedules } from '../../store/schedules.ts';
import { addSources } from '../../store/trigger-sources.ts';
import { replaceSubscriptions } from '../../store/triggers.ts';
import type { Statement } from '../../store/versions.ts';
import type { WorkflowRow } from '../../store/workflows.ts';
import type { Builtin } from '../../workflow/builtins/define.ts';
import { scheduleTrigger, topicTrigger, webhookTrigger } from '../../workflow/builtins/triggers.ts';
import type { WorkflowDocument } from '../../workflow/document.ts';
import type { Issue } from '../../workflow/issues.ts';
import { checkEmailTriggers } from '../email/address.ts';
import { checkSchedule, nextInstant } from '../schedule/cron.ts';
import { checkSource, sourceOf } from '../source/settings.ts';
import { configOf } from '../target.ts';
import { checkScheme } from '../webhook/settings.ts';

/** A document's triggers of one type, less those that are disabled or that validation will refuse anyway. */
function triggersOf<Input extends z.ZodType>({ nodes }: WorkflowDocument, { type, input }: Builtin<Input>) {
  return nodes.flatMap((node) => {
    const config = node.type === type && !node.disabled ? input.safeParse(configOf(node)).data : undefined;
    return config ? [{ node, config }] : [];
  });
}

/** The checks of triggers that need more than the document to make. */
export function checkTriggers(document: WorkflowDocument): Issue[] {
  const ofSchedules = triggersOf(document, scheduleTrigger).flatMap(({ node, config }) => {
    const issue = checkSchedule(config);
    return issue ? [{ node: node.id, ...issue }] : [];
  });
  const ofWebhooks = triggersOf(document, webhookTrigger).flatMap(({ node, config }) =>
    checkScheme(node, config.auth).map((issue) => ({ node: node.id, ...issue })),
  );
  const ofSources = document.nodes.flatMap((node) => [...checkSource(node)]);
  return [...ofSchedules, ...ofWebhooks, ...ofSources, ...checkEmailTriggers(document)];
}

/** What a publish has to store for the workflow's triggers to fire. */
export function registerTriggers(
  db: Database,
  { id: workflowId, workspaceId, document }: WorkflowRow,
  now: number,
): Statement[] {
  const schedules = triggersOf(document, scheduleTrigger).map(({ node, config: { cron, timezone } }) => ({
    workflowId,
    workspaceId,
    nodeId: node.id,
    cron,
    timezone,
    nextAt: nextInstant({ cron, timezone }, now),
  }));
  const subscriptions = triggersOf(document, topicTrigger).map(({ node, config: { topic } }) => ({
    workflowId,
    workspaceId,
    nodeId: node.id,
    topic,
  }));
  const sources = document.nodes.flatMap((node) => {
    const source = sourceOf({ workspaceId, workflowId }, node);
    return source ? [{ workflowId, nodeId: node.id, source, checkAt: now }] : [];
  });
  return [
    ...replaceSchedules(db, workflowId, schedules),
    ...replaceSubscriptions(db, workflowId, subscriptions),
    ...addSources(db, workflowId, sources, now),
  ];
}

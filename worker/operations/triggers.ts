import { recordAudit } from '../auth/audit.ts';
import { callRun } from '../engine/client/runs.ts';
import { serviceTriggers } from '../engine/registry/service-triggers.ts';
import { database } from '../store/database.ts';
import { findDelivery, type LoggedDelivery } from '../store/deliveries.ts';
import { toIso } from '../store/runs.ts';
import { findSchedule } from '../store/schedules.ts';
import { setSwitch, type TriggerAddress } from '../store/triggers.ts';
import { openObject } from '../triggers/body/raw.ts';
import { objectKeyOf } from '../triggers/delivery/objects.ts';
import { emailAddressOf } from '../triggers/email/address.ts';
import { unseal } from '../triggers/sealed.ts';
import { callSource, syncSources } from '../triggers/source/client.ts';
import type { TriggerSample } from '../triggers/source/sample.ts';
import { sourceOf } from '../triggers/source/settings.ts';
import { findTarget, type Target } from '../triggers/target.ts';
import { redeliverWebhook } from '../triggers/webhook/receive.ts';
import { readRecordedHead } from '../triggers/webhook/record.ts';
import type { Delivery, TriggerState } from '../workflow/delivery.ts';
import { limits } from '../workflow/limits.ts';
import { Refusal } from '../workflow/refusal.ts';
import { toErrorResponse } from './errors.ts';
import type { Requester } from './requester.ts';
import { rerun } from './runs.ts';
import { requireWorkflow } from './workflows.ts';

export async function requireTarget({ env, workspaceId }: Requester, address: TriggerAddress): Promise<Target> {
  const target = await findTarget(env, address);
  if (target?.workspaceId === workspaceId) return target;
  throw new Refusal('not_found', `There is no trigger "${address.nodeId}" in a workflow "${address.workflowId}"`);
}

export async function readTrigger(requester: Requester, address: TriggerAddress): Promise<TriggerState> {
  const target = await requireTarget(requester, address);
  const { enabled, published, offBecause = null, listeningUntil, node } = target;
  const source = published && sourceOf(target, node);
  const schedule = node.type === 'trigger/schedule' ? await findSchedule(database(requester.env), address) : undefined;
  return {
    enabled,
    published: published !== undefined,
    offBecause,
    listeningUntil: listeningUntil ? toIso(listeningUntil) : null,
    nextAt: schedule ? toIso(schedule.nextAt) : null,
    address: node.type === 'trigger/email' ? emailAddressOf(requester.env, target.workflowId) : null,
    poll: null,
    ...(source && (await callSource(requester.env, source, (object) => object.status(address)))),
  };
}

/** Polls a published trigger at once. One that listens by webhook has that registered again. */
export async function pollTrigger(requester: Requester, address: TriggerAddress): Promise<{ started: number }> {
  const target = await requireTarget(requester, address);
  const { node, published, offBecause } = target;
  if (!serviceTriggers.has(node.type)) throw new Refusal('invalid', `A trigger of type ${node.type} does not poll`);
  if (!published)
    throw new Refusal('conflict', 'The trigger is not published. Publish the workflow, or test the draft');
  const source = sourceOf(target, node);
  if (offBecause || !source) throw new Refusal('conflict', offBecause ?? 'The trigger is switched off');
  return { started: await callSource(requester.env, source, (object) => object.pollNow(source, address)) };
}

/** Asks the service for a recent item with the draft's settings. It starts no run and moves no cursor. */
export async function testTrigger(
  requester: Requester,
  { workflowId, nodeId }: TriggerAddress,
): Promise<TriggerSample> {
  const { env, workspaceId } = requester;
  const { document } = await requireWorkflow(requester, workflowId);
  const node = document.nodes.find(({ id }) => id === nodeId);
  if (!node) throw new Refusal('not_found', `There is no trigger "${nodeId}" in a workflow "${workflowId}"`);
  if (!serviceTriggers.get(node.type)?.poll) throw new Refusal('invalid', `A node of type ${node.type} does not poll`);
  return callSource(env, `sample/${workflowId}`, (object) => object.sample(workspaceId, workflowId, node));
}

export async function changeTrigger(
  requester: Requester,
  address: TriggerAddress,
  { enabled, listening }: { enabled?: boolean; listening?: boolean },
): Promise<TriggerState> {
  const target = await requireTarget(requester, address);
  await setSwitch(database(requester.env), target, {
    enabled,
    ...(listening !== undefined && { listeningUntil: listening ? Date.now() + limits.listenMs : null }),
  });
  if (enabled !== undefined && enabled !== target.enabled) {
    const details = { workflow: target.workflowId, trigger: target.nodeId };
    await recordAudit(requester, enabled ? 'workflow.enabled' : 'workflow.disabled', target.document.name, details);
    await syncSources(requester.env, target.workflowId);
  }
  return readTrigger(requester, address);
}

export async function toDelivery({ env }: Requester, row: LoggedDelivery): Promise<Delivery> {
  const { id, workflowId, nodeId, receivedAt, outcome, status, reason, runId, runStatus, request } = row;
  const hasBody = request?.kept !== 'no';
  return {
    id,
    workflow: workflowId,
    trigger: nodeId,
    receivedAt: toIso(receivedAt),
    outcome,
    status,
    reason,
    runId,
    runStatus,
    request: request && {
      method: request.method,
      ...(await readRecordedHead(env, id, request)),
      size: request.size,
      hasBody,
    },
    canRedeliver: request ? hasBody && outcome !== 'handshake' : runId !== null,
  };
}

export async function requireDelivery({ env, workspaceId }: Requester, id: string) {
  const row = await findDelivery(database(env), workspaceId, id);
  if (!row) throw new Refusal('not_found', `There is no delivery "${id}". It may have been cleared from the log`);
  return row;
}

/** What the trigger gave, or would have given, for a delivery. */
export async function readSample(requester: Requester, id: string): Promise<unknown> {
  const { env, workspaceId } = requester;
  const row = await requireDelivery(requester, id);
  if (row.runId) return (await callRun(env, row.runId, (run) => run.source(workspaceId))).input;
  if (row.outcome !== 'captured')
    throw new Refusal('conflict', 'This delivery never reached the trigger, so it gives no sample');
  const sample = new Response(await openObject(env.FILES, objectKeyOf(row, 'sample')));
  return JSON.parse(await unseal(env, id, await sample.text()));
}

/** Starts the published version anew with a logged delivery. */
export async function redeliver(
  requester: Requester,
  id: string,
  waitUntil: (work: Promise<unknown>) => void,
): Promise<Pick<Delivery, 'outcome' | 'reason' | 'runId'>> {
  const row = await requireDelivery(requester, id);
  if (row.request) return redeliverWebhook({ env: requester.env, waitUntil, answerError: toErrorResponse }, row);
  if (!row.runId) throw new Refusal('conflict', 'This entry started no run, and has nothing to deliver again');
  const { offBecause } = await requireTarget(requester, row);
  if (offBecause) return { outcome: 'refused', reason: offBecause, runId: null };
  return { outcome: 'accepted', reason: null, runId: (await rerun(requester, row.runId, 'published')).id };
}

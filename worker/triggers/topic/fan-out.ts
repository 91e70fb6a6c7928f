import { fromVersion } from '../../engine/client/launch.ts';
import { startRun } from '../../engine/client/runs.ts';
import type { TopicAddress } from '../../engine/client/topics.ts';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { derivedId } from '../../store/ids.ts';
import { inTurns } from '../../store/in-turns.ts';
import { getObject } from '../../store/objects.ts';
import { findSubscribers } from '../../store/triggers.ts';
import { topicTrigger } from '../../workflow/builtins/triggers.ts';
import { unseal } from '../sealed.ts';
import { findTarget, type Target } from '../target.ts';
import type { Handoff, Message, Messages } from './messages.ts';

const ROUTED_PER_ALARM = 100;
/** Each may take a D1 query, and the Free plan allows an invocation 50. */
export const HANDOFFS_PER_ALARM = 30;
const STARTS_AT_ONCE = 10;
const LONGEST_BACKOFF_MS = 5 * 60_000;

/** The same message gives a trigger the same run, however often it is handed over. */
export const runIdOf = ({ workflowId, nodeId, messageId }: Handoff) =>
  derivedId(workflowId, nodeId, 'topic', messageId);

export async function readPayload(env: Env, messages: Messages, { id, object }: Message): Promise<unknown> {
  const json = object ? await (await getObject(env.FILES, object))?.text() : messages.jsonOf(id);
  if (json === undefined) throw new Error(`The payload of message ${id} is missing`);
  return JSON.parse(await unseal(env, id, json));
}

/** Settles who gets each message that has come due: the triggers that are published on the topic at this moment. */
export async function routeDueMessages(env: Env, { workspaceId, topic }: TopicAddress, messages: Messages) {
  const due = messages.dueBy(Date.now(), 0, ROUTED_PER_ALARM);
  if (due.length === 0) return;
  const subscribers = await findSubscribers(database(env), workspaceId, topic);
  for (const message of due) messages.route(message, subscribers);
}

async function handOver(env: Env, messages: Messages, handoff: Handoff, target: Target | undefined): Promise<void> {
  const message = messages.find(handoff.messageId);
  if (!message || !target?.published || target.offBecause) return messages.settle(handoff, 'skipped');
  const { workspaceId, workflowId, nodeId } = target;
  const id = runIdOf(handoff);
  await startRun(env, {
    ...fromVersion(target.published, nodeId),
    id,
    hops: message.hops,
    input: { id: message.id, payload: await readPayload(env, messages, message) },
    delivery: { id, workspaceId, workflowId, nodeId, receivedAt: Date.now(), outcome: 'accepted', runId: id },
  });
  // Only after the start: a crash in between repeats it, and the run's id makes that harmless.
  messages.settle(handoff, 'started');
}

/** Starts the runs of one batch of handoffs. One that fails is put off, and holds up no other. */
export async function startPendingRuns(env: Env, messages: Messages): Promise<void> {
  const pending = messages.pending(Date.now(), HANDOFFS_PER_ALARM);
  const byTrigger = Map.groupBy(pending, ({ workflowId, nodeId }) => `${workflowId}/${nodeId}`);
  // Large payloads are read from R2 one at a time, for memory's sake.
  const atOnce = pending.some(({ messageId }) => messages.find(messageId)?.object) ? 1 : STARTS_AT_ONCE;

  await inTurns(byTrigger.values(), atOnce, async (handoffs) => {
    const target = await findTarget(env, handoffs[0] as Handoff, topicTrigger.type).catch((error: Error) => error);
    // A workflow with limits queues its runs, so those are started in the messages' order.
    const isOrdered = !(target instanceof Error) && target?.document.settings?.limits;
    await inTurns(handoffs, isOrdered ? 1 : atOnce, async (handoff) => {
      try {
        if (target instanceof Error) throw target;
        await handOver(env, messages, handoff, target);
      } catch (error) {
        console.warn(`Message ${handoff.messageId} will be handed to workflow ${handoff.workflowId} again`, error);
        messages.postpone(handoff, Date.now() + Math.min(1000 * 2 ** handoff.failures, LONGEST_BACKOFF_MS));
      }
    });
  });
}

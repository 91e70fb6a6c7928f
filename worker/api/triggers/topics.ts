import { z } from 'zod';
import { callTopic, publishMessage } from '../../engine/client/topics.ts';
import type { Requester } from '../../operations/requester.ts';
import { retryRuns } from '../../operations/runs.ts';
import { pageOf, pageQuery } from '../../shapes/common.ts';
import { messageSchema, receiptSchema, type TopicMessage } from '../../shapes/topics.ts';
import { database } from '../../store/database.ts';
import { findRunStatuses } from '../../store/deliveries.ts';
import { mapPage } from '../../store/paging.ts';
import type { MessageView, Topic } from '../../triggers/topic/topic.ts';
import { readJson, route } from '../routing/route.ts';

const onTopic = <Result>({ env, workspaceId }: Requester, topic: string, call: (topic: Topic) => Promise<Result>) =>
  callTopic(env, { workspaceId, topic }, call);

/** Gives a function that shows one of these messages with its runs' statuses. */
async function withStatuses({ env }: Requester, messages: MessageView[]) {
  const runIds = messages.flatMap(({ subscribers }) => subscribers.flatMap(({ runId }) => runId ?? []));
  const statuses = await findRunStatuses(database(env), runIds);
  return ({ id, deliverAt, publishedAt, subscribers }: MessageView): TopicMessage => ({
    id,
    deliverAt,
    publishedAt,
    subscribers: subscribers.map(({ state, ...subscriber }) => ({
      ...subscriber,
      // The index lags a moment behind a run that has just started.
      status: state === 'started' ? (statuses.get(subscriber.runId ?? '') ?? 'running') : state,
    })),
  });
}

export const topicRoutes = [
  route({
    method: 'post',
    path: '/api/topics/{name}',
    access: 'trigger',
    summary: 'Publish the body as a message to every workflow on a topic. Honours Idempotency-Key',
    query: z.object({ delay: z.string().optional().meta({ description: 'A duration, such as 10m' }) }),
    describedBody: z.unknown(),
    status: 202,
    reply: receiptSchema,
    handle: async ({ requester: { env, workspaceId }, request, params, query }) =>
      publishMessage(env, {
        workspaceId,
        topic: params.name,
        payload: await readJson(request),
        key: request.headers.get('idempotency-key'),
        delay: query.delay,
      }),
  }),
  route({
    method: 'get',
    path: '/api/topics/{name}/messages',
    access: 'read',
    summary: "List a topic's messages, newest first, with how each subscriber's run stands",
    query: pageQuery,
    reply: pageOf(messageSchema),
    async handle({ requester, params, query }) {
      const page = await onTopic(requester, params.name, (topic) => topic.list(query));
      return mapPage(page, await withStatuses(requester, page.items));
    },
  }),
  route({
    method: 'get',
    path: '/api/topics/{name}/messages/{id}',
    access: 'read',
    summary: 'Read a message with its payload',
    reply: messageSchema.extend({ payload: z.unknown() }),
    async handle({ requester, params }) {
      const message = await onTopic(requester, params.name, (topic) => topic.read(params.id));
      return { ...(await withStatuses(requester, [message]))(message), payload: message.payload };
    },
  }),
  route({
    method: 'post',
    path: '/api/topics/{name}/messages/{id}/retry',
    access: 'write',
    summary: "Retry a message's failed runs on the published versions, and hand it to subscribers that were off",
    reply: z.object({
      items: z
        .array(z.object({ id: z.string(), retried: z.boolean(), error: z.string().nullable() }))
        .meta({ description: 'The failed runs' }),
    }),
    async handle({ requester, params }) {
      const message = await onTopic(requester, params.name, (topic) => topic.resend(params.id));
      const { subscribers } = (await withStatuses(requester, [message]))(message);
      const failed = subscribers.flatMap(({ status, runId }) => (status === 'failed' && runId ? [runId] : []));
      return retryRuns(requester, failed, 'published');
    },
  }),
];

import { z } from 'zod';
import { takePostedEmail } from '../../operations/email.ts';
import {
  changeTrigger,
  pollTrigger,
  readSample,
  readTrigger,
  redeliver,
  requireDelivery,
  requireTarget,
  testTrigger,
  toDelivery,
} from '../../operations/triggers.ts';
import { pageOf, pageQuery } from '../../shapes/common.ts';
import { database } from '../../store/database.ts';
import { listDeliveries } from '../../store/deliveries.ts';
import { openRecordedBody } from '../../triggers/webhook/record.ts';
import { deliverySchema, relayPageSchema, triggerStateSchema } from '../../workflow/delivery.ts';
import { route } from '../routing/route.ts';
import { relayDeliveries, relayQuery } from './relay.ts';

const addressOf = ({ id, node }: { id: string; node: string }) => ({ workflowId: id, nodeId: node });

export const triggerRoutes = [
  route({
    method: 'get',
    path: '/api/workflows/{id}/triggers/{node}',
    access: 'read',
    summary: 'Read how a trigger stands',
    reply: triggerStateSchema,
    handle: ({ requester, params }) => readTrigger(requester, addressOf(params)),
  }),
  route({
    method: 'patch',
    path: '/api/workflows/{id}/triggers/{node}',
    access: 'write',
    summary: 'Switch a trigger on or off, or listen for a test event for 10 minutes. Neither needs a publish',
    body: z.strictObject({ enabled: z.boolean().optional(), listening: z.boolean().optional() }),
    reply: triggerStateSchema,
    handle: ({ requester, params, body }) => changeTrigger(requester, addressOf(params), body),
  }),
  route({
    method: 'post',
    path: '/api/workflows/{id}/triggers/{node}/poll',
    access: 'write',
    summary: 'Poll a published trigger now, and start a run for each new item',
    reply: z.object({ started: z.number() }),
    handle: ({ requester, params }) => pollTrigger(requester, addressOf(params)),
  }),
  route({
    method: 'post',
    path: '/api/workflows/{id}/triggers/{node}/test',
    access: 'write',
    summary: "Fetch a recent item with the draft's settings, as a sample. It starts no run and moves no cursor",
    reply: z.object({ found: z.number(), output: z.unknown().optional() }),
    handle: ({ requester, params }) => testTrigger(requester, addressOf(params)),
  }),
  route({
    method: 'post',
    path: '/api/workflows/{id}/triggers/{node}/email',
    access: 'write',
    summary: 'Deliver an email, as the bytes of an .eml file, to an email trigger',
    status: 202,
    reply: z.object({ runId: z.string().nullable().meta({ description: 'Null when it was kept as a sample' }) }),
    handle: ({ requester, params, request }) => takePostedEmail(requester, addressOf(params), request),
  }),
  route({
    method: 'get',
    path: '/api/workflows/{id}/triggers/{node}/deliveries',
    access: 'read',
    summary: "List a trigger's deliveries, refused ones too, newest first",
    query: pageQuery,
    reply: pageOf(deliverySchema),
    async handle({ requester, params, query }) {
      const target = await requireTarget(requester, addressOf(params));
      const { items, next } = await listDeliveries(database(requester.env), target, query);
      return { items: await Promise.all(items.map((row) => toDelivery(requester, row))), next };
    },
  }),
  route({
    method: 'get',
    path: '/api/deliveries',
    access: 'read',
    summary: 'The relay: read the webhook deliveries that were taken in, oldest first and without gaps',
    query: relayQuery,
    reply: relayPageSchema,
    handle: ({ requester, query }) => relayDeliveries(requester, query),
  }),
  route({
    method: 'get',
    path: '/api/deliveries/{id}/body',
    access: 'read',
    summary: "Download a delivery's body, byte for byte",
    async handle({ requester, params }) {
      const body = await openRecordedBody(requester.env, await requireDelivery(requester, params.id));
      const headers = { 'content-type': 'application/octet-stream', 'content-disposition': 'attachment' };
      return new Response(body, { headers });
    },
  }),
  route({
    method: 'get',
    path: '/api/deliveries/{id}/sample',
    access: 'read',
    summary: "Read the trigger's output for a delivery, to pin as its sample",
    reply: z.object({ output: z.unknown() }),
    handle: async ({ requester, params }) => ({ output: await readSample(requester, params.id) }),
  }),
  route({
    method: 'post',
    path: '/api/deliveries/{id}/redeliver',
    access: 'write',
    summary: 'Deliver a logged event again, to the published version',
    reply: deliverySchema.pick({ outcome: true, reason: true, runId: true }),
    handle: ({ requester, params, waitUntil }) => redeliver(requester, params.id, waitUntil),
  }),
];

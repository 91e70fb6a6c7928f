import { z } from 'zod';
import { database } from '../../store/database.ts';
import { listDeliveries } from '../../store/deliveries.ts';
import { openRecordedBody } from '../../triggers/webhook/record.ts';
import { deliverySchema, relayPageSchema, triggerStateSchema } from '../../workflow/delivery.ts';
import { route } from '../route.ts';
import { pageOf, pageQuery } from '../shapes.ts';
import {
  changeTrigger,
  readSample,
  readTrigger,
  redeliver,
  requireDelivery,
  requireTarget,
  toDelivery,
} from './operations.ts';
import { relayDeliveries, relayQuery } from './relay.ts';

const addressOf = ({ id, node }: { id: string; node: string }) => ({ workflowId: id, nodeId: node });

export const triggerRoutes = [
  route({
    method: 'get',
    path: '/api/workflows/{id}/triggers/{node}',
    access: 'read',
    summary: 'Read how a trigger stands',
    reply: triggerStateSchema,
    handle: ({ asker, params }) => readTrigger(asker, addressOf(params)),
  }),
  route({
    method: 'patch',
    path: '/api/workflows/{id}/triggers/{node}',
    access: 'write',
    summary: 'Switch a trigger on or off, or listen for a test event for 10 minutes. Neither needs a publish',
    body: z.strictObject({ enabled: z.boolean().optional(), listening: z.boolean().optional() }),
    reply: triggerStateSchema,
    handle: ({ asker, params, body }) => changeTrigger(asker, addressOf(params), body),
  }),
  route({
    method: 'get',
    path: '/api/workflows/{id}/triggers/{node}/deliveries',
    access: 'read',
    summary: "List a trigger's deliveries, refused ones too, newest first",
    query: pageQuery,
    reply: pageOf(deliverySchema),
    async handle({ asker, params, query }) {
      const target = await requireTarget(asker, addressOf(params));
      const { items, next } = await listDeliveries(database(asker.env), target, query);
      return { items: await Promise.all(items.map((row) => toDelivery(asker, row))), next };
    },
  }),
  route({
    method: 'get',
    path: '/api/deliveries',
    access: 'read',
    summary: 'The relay: read the webhook deliveries that were taken in, oldest first and without gaps',
    query: relayQuery,
    reply: relayPageSchema,
    handle: ({ asker, query }) => relayDeliveries(asker, query),
  }),
  route({
    method: 'get',
    path: '/api/deliveries/{id}/body',
    access: 'read',
    summary: "Download a delivery's body, byte for byte",
    async handle({ asker, params }) {
      const body = await openRecordedBody(asker.env, await requireDelivery(asker, params.id));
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
    handle: async ({ asker, params }) => ({ output: await readSample(asker, params.id) }),
  }),
  route({
    method: 'post',
    path: '/api/deliveries/{id}/redeliver',
    access: 'write',
    summary: 'Deliver a logged event again, to the published version',
    reply: deliverySchema.pick({ outcome: true, reason: true, runId: true }),
    handle: ({ asker, params, waitUntil }) => redeliver(asker, params.id, waitUntil),
  }),
];

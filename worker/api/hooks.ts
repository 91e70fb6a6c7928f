import { z } from 'zod';
import { callerByKey } from '../auth/caller.ts';
import { receiveWebhook } from '../triggers/webhook/receive.ts';
import { Refusal } from '../workflow/refusal.ts';
import { route } from './route.ts';

export const hookRoutes = [
  route({
    method: 'all',
    path: '/hooks/{workflowId}/{nodeId}',
    access: 'public',
    summary: "Deliver an event to a published workflow's webhook trigger. Any method works",
    describedBody: z.unknown(),
    status: 202,
    reply: z.object({ runId: z.string() }),
    handle: ({ env, request, params }) =>
      receiveWebhook(env, {
        request,
        ...params,
        async requireKey(workspaceId) {
          const caller = await callerByKey(env, request);
          if (caller.workspaceId !== workspaceId || !caller.permissions.includes('trigger')) {
            throw new Refusal('unauthorized', 'The API key is not valid for this webhook');
          }
        },
      }),
  }),
];

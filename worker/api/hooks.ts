import { z } from 'zod';
import { callerByKey } from '../auth/caller.ts';
import { toErrorResponse } from '../operations/errors.ts';
import { receiveForm } from '../triggers/form/receive.ts';
import { receiveServiceHook } from '../triggers/source/client.ts';
import { receiveWebhook } from '../triggers/webhook/receive.ts';
import { Refusal } from '../workflow/refusal.ts';
import { route } from './routing/route.ts';

export const hookRoutes = [
  // It comes first, since the webhooks' pattern fits its path too.
  route({
    method: 'post',
    path: '/hooks/services/{source}',
    access: 'public',
    handle: ({ env, request, params }) => receiveServiceHook(env, params.source, request),
  }),
  route({
    method: 'all',
    path: '/hooks/{workflowId}/{nodeId}',
    hasSubpaths: true,
    access: 'public',
    summary:
      "Deliver an event to a published workflow's webhook trigger. Any method works, and any path under this one",
    describedBody: z.unknown(),
    status: 202,
    reply: z.object({ runId: z.string() }),
    handle: ({ env, request, params, waitUntil }) =>
      receiveWebhook(
        { env, request, receivedAt: Date.now(), waitUntil, answerError: toErrorResponse },
        params,
        async (authorization, workspaceId, permission) => {
          const caller = await callerByKey(
            env,
            new Request(request.url, { headers: authorization ? { authorization } : {} }),
          );
          if (caller.workspaceId !== workspaceId || !caller.permissions.includes(permission)) {
            throw new Refusal('unauthorized', 'The API key is not valid for this webhook');
          }
        },
      ),
  }),
  ...(['get', 'post'] as const).map((method) =>
    route({
      method,
      path: '/forms/{workflowId}/{nodeId}',
      access: 'public',
      handle: ({ env, request, params, waitUntil }) =>
        receiveForm({ env, request, receivedAt: Date.now(), waitUntil, answerError: toErrorResponse }, params),
    }),
  ),
];

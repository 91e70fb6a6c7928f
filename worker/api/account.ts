import { z } from 'zod';
import { callerByCookie } from '../auth/caller.ts';
import { authFor } from '../auth/instance.ts';
import { setUpOwner } from '../auth/setup.ts';
import { findWorkspace, hasOwner } from '../store/accounts.ts';
import { database } from '../store/database.ts';
import { Refusal } from '../workflow/refusal.ts';
import { route } from './route.ts';
import { sessionSchema } from './shapes.ts';

export const accountRoutes = [
  route({
    method: 'all',
    path: '/api/auth/*',
    access: 'public',
    handle: async ({ env, request }) => (await authFor(env, request)).handler(request),
  }),
  route({
    method: 'get',
    path: '/api/session',
    access: 'public',
    reply: sessionSchema,
    async handle({ env, request }) {
      const db = database(env);
      const caller = await callerByCookie(env, request);
      if (!caller) return { user: null, workspace: null, needsSetup: !(await hasOwner(db)) };
      return {
        user: caller.user ?? null,
        workspace: (await findWorkspace(db, caller.workspaceId)) ?? null,
        needsSetup: false,
      };
    },
  }),
  route({
    method: 'post',
    path: '/api/setup',
    access: 'public',
    body: z.object({
      token: z.string(),
      name: z.string().trim().min(1).max(100),
      email: z.string().trim().pipe(z.email()),
      password: z.string().min(8).max(128),
    }),
    handle: ({ env, request, body }) => setUpOwner(env, request, body),
  }),
  route({
    method: 'post',
    path: '/api/keys',
    access: 'manage',
    summary: 'Make an API key. It is shown this once',
    body: z.strictObject({ name: z.string().trim().min(1).max(100) }),
    status: 201,
    reply: z.object({ id: z.string(), key: z.string() }),
    async handle({ asker: { user, workspaceId }, env, request, body: { name } }) {
      if (!user) throw new Refusal('forbidden', 'A key cannot make another. Sign in to make one');
      const { id, key } = await (await authFor(env, request)).api.createApiKey({
        body: { name, organizationId: workspaceId, userId: user.id },
      });
      return { id, key };
    },
  }),
];

import { z } from 'zod';
import { recordAudit } from '../../auth/audit.ts';
import { scopeAmong } from '../../auth/oauth/tokens.ts';
import type { Requester } from '../../operations/requester.ts';
import { pageOf } from '../../shapes/common.ts';
import { grantSchema } from '../../shapes/mcp.ts';
import { database } from '../../store/database.ts';
import { deleteGrant, findClient, listGrants } from '../../store/grants.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { route } from '../routing/route.ts';

// How a member lets an MCP client in, and shuts it out again.

const oauth = () => import('../../auth/oauth/endpoints.ts');

async function requireClient({ env }: Requester, clientId: string) {
  const client = await findClient(database(env), clientId);
  if (!client) throw new Refusal('not_found', 'This application is not registered. Start again from the application');
  return client;
}

export const grantRoutes = [
  route({
    method: 'get',
    path: '/api/auth/oauth2/authorize',
    access: 'public',
    handle: async ({ env, request }) => (await oauth()).authorize(env, request),
  }),
  route({
    method: 'get',
    path: '/api/oauth-clients',
    access: 'read',
    query: z.object({ id: z.string().default('') }),
    reply: pageOf(grantSchema.pick({ name: true })),
    async handle({ env, query }) {
      const client = await findClient(database(env), query.id);
      return { items: client ? [client] : [], next: null };
    },
  }),
  route({
    method: 'post',
    path: '/api/grants',
    access: 'read',
    body: z.strictObject({ request: z.string().max(8000), accept: z.boolean(), scope: z.string().optional() }),
    reply: z.object({ url: z.string() }),
    async handle({ requester, request, body }) {
      if (!requester.user || requester.role === 'guest')
        throw new Refusal('bad_request', 'Only a member who has signed in can let an application in');
      const clientId = new URLSearchParams(body.request).get('client_id') ?? '';
      const { name } = await requireClient(requester, clientId);
      const url = await (await oauth()).decide(requester.env, request, body);
      if (body.accept) await recordAudit(requester, 'grant.created', name ?? clientId);
      return { url };
    },
  }),
  route({
    method: 'get',
    path: '/api/grants',
    access: 'read',
    summary: 'List the MCP clients that the signed-in member has let into this workspace',
    reply: pageOf(grantSchema),
    async handle({ requester: { env, workspaceId, user } }) {
      const rows = user ? await listGrants(database(env), workspaceId, user.id) : [];
      const items = rows.map(({ scopes, createdAt, ...client }) => ({
        ...client,
        scope: scopeAmong(scopes) ?? null,
        createdAt: createdAt.toISOString(),
      }));
      return { items, next: null };
    },
  }),
  route({
    method: 'delete',
    path: '/api/grants/{clientId}',
    access: 'read',
    summary: 'Shut an MCP client out. Its tokens end at once',
    reply: grantSchema.pick({ clientId: true }),
    async handle({ requester, params: { clientId } }) {
      const { env, workspaceId, user } = requester;
      if (!user || !(await deleteGrant(database(env), workspaceId, user.id, clientId)))
        throw new Refusal('not_found', `You have granted nothing to "${clientId}"`);
      await recordAudit(requester, 'grant.revoked', (await requireClient(requester, clientId)).name ?? clientId);
      return { clientId };
    },
  }),
];

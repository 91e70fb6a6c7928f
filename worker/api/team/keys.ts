import { z } from 'zod';
import { recordAudit } from '../../auth/audit.ts';
import { nameField } from '../../auth/fields.ts';
import { authFor } from '../../auth/instance.ts';
import { closeSocketsOf } from '../../auth/sockets.ts';
import type { Requester } from '../../operations/requester.ts';
import { pageOf, pageQuery } from '../../shapes/common.ts';
import { keySchema } from '../../shapes/team.ts';
import { deleteApiKey, listApiKeys } from '../../store/api-keys.ts';
import { database } from '../../store/database.ts';
import { mapPage } from '../../store/paging.ts';
import { toIso } from '../../store/runs.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { SCOPES } from '../../workflow/roles.ts';
import { route } from '../routing/route.ts';

const DAY_SECONDS = 86_400;

/** The member whose keys the requester may see and revoke, or undefined for everyone's. A key has made none. */
const makerInReach = ({ permissions, user, key }: Requester) =>
  permissions.includes('manage') ? undefined : (user?.id ?? key?.id);

export const keyRoutes = [
  route({
    method: 'post',
    path: '/api/keys',
    access: 'write',
    summary: 'Make an API key. It is shown this once. This takes a sign-in',
    body: z.strictObject({
      name: nameField,
      scope: z.enum(SCOPES).default('write'),
      expiresInDays: z.int().min(1).max(limits.keyDays).optional(),
    }),
    status: 201,
    reply: z.object({ id: z.string(), key: z.string() }),
    async handle({ requester, env, request, body: { name, scope, expiresInDays } }) {
      const { user, workspaceId } = requester;
      if (!user) throw new Refusal('bad_request', 'A key cannot make another. Sign in to make one');
      const { id, key } = await (await authFor(env, request)).api.createApiKey({
        body: {
          name,
          organizationId: workspaceId,
          userId: user.id,
          expiresIn: expiresInDays && expiresInDays * DAY_SECONDS,
          permissions: { scope: [scope] },
          metadata: { makerId: user.id },
        },
      });
      await recordAudit(requester, 'key.created', name, { scope });
      return { id, key };
    },
  }),
  route({
    method: 'get',
    path: '/api/keys',
    access: 'write',
    summary: 'List API keys: all of them for an owner, and their own for an editor',
    query: pageQuery,
    reply: pageOf(keySchema),
    async handle({ requester, env, query }) {
      const page = await listApiKeys(database(env), requester.workspaceId, makerInReach(requester), query);
      return mapPage(page, (key) => ({
        ...key,
        createdAt: toIso(key.createdAt),
        expiresAt: key.expiresAt?.toISOString() ?? null,
        lastUsedAt: key.lastUsedAt?.toISOString() ?? null,
      }));
    },
  }),
  route({
    method: 'delete',
    path: '/api/keys/{id}',
    access: 'write',
    summary: 'Revoke an API key',
    reply: z.object({ id: z.string() }),
    async handle({ requester, env, params: { id } }) {
      const key = await deleteApiKey(database(env), requester.workspaceId, makerInReach(requester), id);
      if (!key) throw new Refusal('not_found', `There is no key "${id}" that you may revoke`);
      await recordAudit(requester, 'key.revoked', key.name ?? id);
      await closeSocketsOf(env, requester.workspaceId, [id]);
      return { id };
    },
  }),
];

import { z } from 'zod';
import { recordAudit } from '../../auth/audit.ts';
import { loadOptions, testConnection, testValues } from '../../operations/connection-calls.ts';
import {
  createConnection,
  describeConnectionTypes,
  noSuchConnection,
  requireConnection,
  toConnection,
  updateConnection,
} from '../../operations/connections.ts';
import { connectionSchema, pageOf, pageQuery } from '../../shapes/common.ts';
import { connectionTypeSchema, testResultSchema } from '../../shapes/connections.ts';
import { FIRST_WORKSPACE } from '../../store/accounts.ts';
import { deleteConnection, listConnections } from '../../store/connections.ts';
import { database } from '../../store/database.ts';
import { countStaleConnections, reencryptConnections } from '../../store/key-rotation.ts';
import { mapPage } from '../../store/paging.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { route } from '../routing/route.ts';
import { consentRoutes } from './consent.ts';

const name = z
  .string()
  .trim()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,99}$/u, 'Use up to 100 letters, digits, spaces, dots, _ and -');
const values = z.record(z.string(), z.unknown());

export const connectionRoutes = [
  ...consentRoutes,
  route({
    method: 'get',
    path: '/api/connection-types',
    access: 'read',
    summary: 'List every type of connection, with a JSON Schema of its values',
    reply: pageOf(connectionTypeSchema),
    handle: () => ({ items: describeConnectionTypes(), next: null }),
  }),
  route({
    method: 'post',
    path: '/api/connection-types/{type}/test',
    access: 'write',
    summary: 'Try a credential without storing it',
    body: z.strictObject({ values }),
    reply: testResultSchema,
    handle: ({ env, params, body }) => testValues(env, params.type, body.values),
  }),
  route({
    method: 'post',
    path: '/api/connections',
    access: 'write',
    summary: 'Store a credential under a permanent name. Its secrets never come back',
    body: z.strictObject({ name, type: z.string(), values }),
    status: 201,
    reply: connectionSchema,
    handle: ({ requester, body }) => createConnection(requester, body),
  }),
  route({
    method: 'get',
    path: '/api/connections',
    access: 'read',
    summary: 'List connections by name',
    query: pageQuery,
    reply: pageOf(connectionSchema),
    handle: async ({ requester: { env, workspaceId }, query }) =>
      mapPage(await listConnections(database(env), workspaceId, query), toConnection),
  }),
  route({
    method: 'get',
    path: '/api/connections/{name}',
    access: 'read',
    summary: 'Read a connection, without its secrets',
    reply: connectionSchema,
    handle: async ({ requester, params }) => toConnection(await requireConnection(requester, params.name)),
  }),
  route({
    method: 'put',
    path: '/api/connections/{name}',
    access: 'write',
    summary: 'Replace its values. A secret that is left out is kept, unless it could now go somewhere new',
    body: z.strictObject({ values }),
    reply: connectionSchema,
    handle: ({ requester, params, body }) => updateConnection(requester, params.name, body.values),
  }),
  route({
    method: 'post',
    path: '/api/connections/{name}/test',
    access: 'write',
    summary: 'Make a harmless call with a connection, as it is stored or as `values` would change it',
    body: z.strictObject({ values: values.optional() }),
    reply: testResultSchema,
    handle: ({ requester, params, body }) => testConnection(requester, params.name, body.values),
  }),
  route({
    method: 'delete',
    path: '/api/connections/{name}',
    access: 'write',
    summary: 'Delete a connection',
    reply: z.object({ name: z.string() }),
    async handle({ requester, env, params }) {
      if (!(await deleteConnection(database(env), requester.workspaceId, params.name)))
        throw noSuchConnection(params.name);
      await recordAudit(requester, 'connection.deleted', params.name);
      return params;
    },
  }),
  route({
    method: 'post',
    path: '/api/options',
    access: 'write',
    summary: "Load the choices of an action's field from its service",
    body: z.strictObject({
      type: z.string(),
      field: z.string(),
      connection: z.string().optional(),
      config: values.default({}),
    }),
    reply: pageOf(z.object({ value: z.string(), label: z.string(), details: z.unknown().optional() })),
    handle: async ({ requester, body }) => ({ items: await loadOptions(requester, body), next: null }),
  }),
  route({
    method: 'post',
    path: '/api/encryption/rotate',
    access: 'manage',
    summary: "Move a batch of every workspace's connections to the newest key, and count those still to move",
    reply: z.object({ remaining: z.number(), unreadable: z.number() }),
    async handle({ requester: { env, workspaceId } }) {
      if (workspaceId !== FIRST_WORKSPACE)
        throw new Refusal('forbidden', "Only an owner of the instance's first workspace can rotate its key");
      await reencryptConnections(env);
      return countStaleConnections(env);
    },
  }),
];

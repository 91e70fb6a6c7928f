import { z } from 'zod';
import { recordAudit } from '../../auth/audit.ts';
import { FIRST_WORKSPACE } from '../../store/accounts.ts';
import { deleteConnection, listConnections } from '../../store/connections.ts';
import { database } from '../../store/database.ts';
import { countStaleConnections, reencryptConnections } from '../../store/key-rotation.ts';
import { mapPage } from '../../store/paging.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { route } from '../route.ts';
import { connectionSchema, pageOf, pageQuery } from '../shapes.ts';
import { loadOptions, testConnection, testValues } from './calls.ts';
import {
  createConnection,
  describeConnectionTypes,
  noSuchConnection,
  requireConnection,
  toConnection,
  updateConnection,
} from './operations.ts';
import { connectionTypeSchema, testResultSchema } from './shapes.ts';

const name = z
  .string()
  .trim()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,99}$/u, 'Use up to 100 letters, digits, spaces, dots, _ and -');
const values = z.record(z.string(), z.unknown());

export const connectionRoutes = [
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
    handle: ({ asker, body }) => createConnection(asker, body),
  }),
  route({
    method: 'get',
    path: '/api/connections',
    access: 'read',
    summary: 'List connections by name',
    query: pageQuery,
    reply: pageOf(connectionSchema),
    handle: async ({ asker: { env, workspaceId }, query }) =>
      mapPage(await listConnections(database(env), workspaceId, query), toConnection),
  }),
  route({
    method: 'get',
    path: '/api/connections/{name}',
    access: 'read',
    summary: 'Read a connection, without its secrets',
    reply: connectionSchema,
    handle: async ({ asker, params }) => toConnection(await requireConnection(asker, params.name)),
  }),
  route({
    method: 'put',
    path: '/api/connections/{name}',
    access: 'write',
    summary: 'Replace its values. A secret that is left out is kept, unless it could now go somewhere new',
    body: z.strictObject({ values }),
    reply: connectionSchema,
    handle: ({ asker, params, body }) => updateConnection(asker, params.name, body.values),
  }),
  route({
    method: 'post',
    path: '/api/connections/{name}/test',
    access: 'write',
    summary: 'Make a harmless call with a connection, as it is stored or as `values` would change it',
    body: z.strictObject({ values: values.optional() }),
    reply: testResultSchema,
    handle: ({ asker, params, body }) => testConnection(asker, params.name, body.values),
  }),
  route({
    method: 'delete',
    path: '/api/connections/{name}',
    access: 'write',
    summary: 'Delete a connection',
    reply: z.object({ name: z.string() }),
    async handle({ asker, env, params }) {
      if (!(await deleteConnection(database(env), asker.workspaceId, params.name))) throw noSuchConnection(params.name);
      await recordAudit(asker, 'connection.deleted', params.name);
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
    reply: pageOf(z.object({ value: z.string(), label: z.string() })),
    handle: async ({ asker, body }) => ({ items: await loadOptions(asker, body), next: null }),
  }),
  route({
    method: 'post',
    path: '/api/encryption/rotate',
    access: 'manage',
    summary: "Move a batch of every workspace's connections to the newest key, and count those still to move",
    reply: z.object({ remaining: z.number(), unreadable: z.number() }),
    async handle({ asker: { env, workspaceId } }) {
      if (workspaceId !== FIRST_WORKSPACE)
        throw new Refusal('forbidden', "Only an owner of the instance's first workspace can rotate its key");
      await reencryptConnections(env);
      return countStaleConnections(env);
    },
  }),
];

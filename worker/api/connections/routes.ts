import { z } from 'zod';
import { deleteConnection, listConnections } from '../../store/connections.ts';
import { database } from '../../store/database.ts';
import { mapPage } from '../../store/paging.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { route } from '../route.ts';
import { connectionSchema, pageOf, pageQuery } from '../shapes.ts';
import { createConnection, toConnection } from './operations.ts';

const name = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,99}$/u, 'Use up to 100 letters, digits, spaces, dots, _ and -');

export const connectionRoutes = [
  route({
    method: 'post',
    path: '/api/connections',
    access: 'write',
    summary: 'Store a credential under a permanent name. Its secrets never come back',
    body: z.strictObject({ name, type: z.string(), values: z.record(z.string(), z.unknown()) }),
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
    method: 'delete',
    path: '/api/connections/{name}',
    access: 'write',
    summary: 'Delete a connection',
    reply: z.object({ name: z.string() }),
    async handle({ asker: { env, workspaceId }, params }) {
      if (await deleteConnection(database(env), workspaceId, params.name)) return params;
      throw new Refusal('not_found', `There is no connection named "${params.name}"`);
    },
  }),
];

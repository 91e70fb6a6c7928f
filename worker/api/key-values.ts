import { z } from 'zod';
import { deleteStoreKey, listStoreKeys, readStoreKey, setStoreKey } from '../operations/key-values.ts';
import { pageOf, pageQuery } from '../shapes/common.ts';
import { storeEntrySchema, storeValueSchema } from '../shapes/key-values.ts';
import { route } from './routing/route.ts';

export const keyValueRoutes = [
  route({
    method: 'get',
    path: '/api/store',
    access: 'read',
    summary: 'List the keys of the store with their values, by key',
    query: pageQuery.extend({ prefix: z.string().optional() }),
    reply: pageOf(storeEntrySchema),
    handle: ({ requester, query }) => listStoreKeys(requester, query),
  }),
  route({
    method: 'get',
    path: '/api/store/{key}',
    access: 'read',
    summary: 'Read a key of the store',
    reply: storeEntrySchema,
    handle: ({ requester, params }) => readStoreKey(requester, params.key),
  }),
  route({
    method: 'put',
    path: '/api/store/{key}',
    access: 'write',
    summary: 'Set a key of the store to any JSON value',
    body: storeValueSchema,
    reply: storeEntrySchema.pick({ key: true, value: true }),
    handle: ({ requester, params, body }) => setStoreKey(requester, { key: params.key, ...body }),
  }),
  route({
    method: 'delete',
    path: '/api/store/{key}',
    access: 'write',
    summary: 'Delete a key of the store',
    reply: storeEntrySchema.pick({ key: true }),
    handle: ({ requester, params }) => deleteStoreKey(requester, params.key),
  }),
];

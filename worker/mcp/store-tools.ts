import { z } from 'zod';
import { deleteStoreKey, listStoreKeys, setStoreKey } from '../operations/key-values.ts';
import { storeValueSchema } from '../shapes/key-values.ts';
import { limits } from '../workflow/limits.ts';
import { defineTool } from './tool.ts';

export const storeTools = [
  defineTool({
    name: 'list_store_keys',
    description: 'Lists the keys and values that store/* steps keep between runs',
    access: 'read',
    input: z.object({
      prefix: z.string().optional(),
      cursor: z.string().optional().meta({ description: 'The "next" of an earlier answer' }),
      limit: z.int().min(1).max(limits.pageSize).default(50),
    }),
    run: listStoreKeys,
  }),
  defineTool({
    name: 'set_store_key',
    description: 'Sets a key of the store, which every workflow of the workspace then reads',
    access: 'write',
    isDestructive: true,
    input: storeValueSchema.extend({ key: z.string() }),
    run: setStoreKey,
  }),
  defineTool({
    name: 'delete_store_key',
    description: 'Deletes a key of the store, which also releases a claim or resets a counter',
    access: 'write',
    isDestructive: true,
    input: z.object({ key: z.string() }),
    run: (requester, { key }) => deleteStoreKey(requester, key),
  }),
];

import { z } from 'zod';
import { allNodeTypes } from '../engine/registry/catalogue.ts';
import { pageOf, pageQuery } from '../shapes/common.ts';
import { badCursor } from '../store/paging.ts';
import { limits } from '../workflow/limits.ts';
import { nodeTypeSchema } from '../workflow/node-type.ts';
import { route } from './routing/route.ts';

export const instanceRoutes = [
  route({
    method: 'get',
    path: '/api/health',
    access: 'public',
    summary: 'Check that the instance answers',
    reply: z.object({ ok: z.literal(true) }),
    handle: () => ({ ok: true as const }),
  }),
  route({
    method: 'get',
    path: '/api/actions',
    access: 'read',
    summary: 'List every node type, with JSON Schemas of its input and output',
    query: pageQuery.extend({ limit: pageQuery.shape.limit.default(limits.pageSize) }),
    reply: pageOf(nodeTypeSchema),
    handle({ query: { cursor, limit } }) {
      if (cursor && !/^\d+$/.test(cursor)) throw badCursor();
      const types = allNodeTypes();
      const end = Number(cursor ?? 0) + limit;
      return { items: types.slice(end - limit, end), next: end < types.length ? String(end) : null };
    },
  }),
];

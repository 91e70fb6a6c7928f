import { OpenAPIHono } from '@hono/zod-openapi';
import { z } from 'zod';
import { errorSchema } from '../../shapes/common.ts';
import type { Route } from './route.ts';

const json = (schema: z.ZodType) => ({ content: { 'application/json': { schema } } });

function paramsOf(path: string) {
  const names = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => [name, z.string()]);
  return names.length > 0 ? z.object(Object.fromEntries(names)) : undefined;
}

export function describeApi(routes: readonly Route[]) {
  const api = new OpenAPIHono();
  api.openAPIRegistry.registerComponent('securitySchemes', 'apiKey', { type: 'http', scheme: 'bearer' });
  for (const {
    method,
    path,
    summary,
    access,
    query,
    describedBody,
    body = describedBody,
    status = 200,
    reply,
  } of routes) {
    if (!summary) continue;
    api.openAPIRegistry.registerPath({
      method: method === 'all' ? 'post' : method,
      path,
      summary,
      tags: [path.replace(/^\/(api\/)?/, '').split('/')[0] ?? ''],
      security: access === 'public' ? [] : [{ apiKey: [access] }],
      request: { params: paramsOf(path), query, body: body && json(body) },
      responses: {
        [status]: { description: 'Success', ...(reply && json(reply)) },
        '4XX': { description: 'The request was refused, and changed nothing', ...json(errorSchema) },
      },
    });
  }
  return api.getOpenAPI31Document({ openapi: '3.1.0', info: { title: 'Runnel', version: '1' } });
}

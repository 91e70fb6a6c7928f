import { z } from 'zod';
import { importCurl, importOpenApi } from '../../operations/request-drafts.ts';
import { curlInput, openApiInput, operationListSchema, requestDraftSchema } from '../../shapes/requests.ts';
import { route } from '../routing/route.ts';

export const requestDraftRoutes = [
  route({
    method: 'post',
    path: '/api/import/curl',
    access: 'write',
    summary: "Turn a curl command into an HTTP step's config. It stores nothing",
    body: curlInput,
    reply: requestDraftSchema,
    handle: ({ body }) => importCurl(body),
  }),
  route({
    method: 'post',
    path: '/api/import/openapi',
    access: 'write',
    summary: "List an OpenAPI document's operations, or turn one into an HTTP step's config. It stores nothing",
    body: openApiInput,
    reply: z.union([requestDraftSchema, operationListSchema]),
    handle: ({ body }) => importOpenApi(body),
  }),
];

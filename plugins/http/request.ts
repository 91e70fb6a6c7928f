import { ActionError, defineAction, field, toText, z } from '../_sdk/index.ts';
import { connections } from './connections.ts';
import { encodeBody } from './request-body.ts';
import { decodeBody } from './response-body.ts';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'] as const;
const isSafe = (method: string) => method === 'GET' || method === 'HEAD';

export const request = defineAction({
  slug: 'request',
  label: 'HTTP request',
  description: 'Calls any URL',
  connection: connections,
  input: z.object({
    url: field.url('URL', { example: 'https://api.example.com/orders/{{ trigger.body.id }}' }),
    method: field.select('Method', METHODS).default('GET'),
    query: field.keyValue('Query').optional(),
    headers: field.keyValue('Headers').optional(),
    body: field
      .parts('Body', 'json', {
        description: 'An object or a list goes as JSON',
        showWhen: { method: METHODS.filter((method) => !isSafe(method)) },
      })
      .optional(),
  }),
  output: z.object({ status: z.number(), headers: z.record(z.string(), z.string()), body: z.unknown() }),

  async run({ url, method, query, headers: written = {}, body }, context) {
    const headers = Object.fromEntries(Object.entries(written).map(([name, value]) => [name.toLowerCase(), value]));
    const { contentType, ...content } = encodeBody(body, toText(headers['content-type']) || undefined, context.files);
    if (isSafe(method) && contentType) throw new ActionError(`A ${method} request has no body. Remove it, or use POST`);

    const response = await context.http.send({
      url,
      method,
      query,
      headers: {
        'idempotency-key': isSafe(method) ? undefined : context.idempotencyKey,
        ...headers,
        'content-type': contentType ?? headers['content-type'],
      },
      ...content,
    });
    return {
      status: response.status,
      headers: Object.fromEntries(response.headers),
      body: await decodeBody(response, context),
    };
  },
});

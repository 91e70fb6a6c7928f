import { ActionError, baseUrlOf, defineAction, field, toText, z } from '../_sdk/index.ts';
import { connections } from './connections.ts';
import { BODY_TYPES, encodeBody } from './request-body.ts';
import { decodeBody, RESPONSE_TYPES } from './response-body.ts';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'] as const;
const isSafe = (method: string) => method === 'GET' || method === 'HEAD';
const withBody = { method: METHODS.filter((method) => !isSafe(method)) };
const group = 'Response';

const isStatusPattern = (text: string) => /^[1-5](\d\d|xx)$/i.test(text);
const matchesStatus = (pattern: string, status: number) => String(status).startsWith(pattern.replace(/xx$/i, ''));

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
      .parts('Body', 'json', { description: 'An object or a list goes as JSON', showWhen: withBody })
      .optional(),
    bodyType: field
      .select('Body type', BODY_TYPES, {
        description: 'For files among other fields, use multipart',
        showWhen: withBody,
      })
      .default('auto'),
    acceptStatuses: field
      .list('Accept statuses', { description: 'Error statuses that do not fail the step', example: '404, 5xx', group })
      .refine((patterns) => patterns.every(isStatusPattern), 'Write each as a status or a class of them: 404, 5xx')
      .optional(),
    responseType: field
      .select('Read as', RESPONSE_TYPES, { description: 'Automatic goes by the Content-Type', group })
      .default('auto'),
    charset: field
      .text('Charset', {
        description: 'For a service that names none, or the wrong one',
        example: 'windows-1252',
        group,
      })
      .optional(),
    followRedirects: field.boolean('Follow redirects', { group }).default(true),
  }),
  output: z.object({ status: z.number(), headers: z.record(z.string(), z.string()), body: z.unknown() }),

  async run(input, context) {
    const { url, method, query, followRedirects, acceptStatuses = [] } = input;
    const headers = Object.fromEntries(
      Object.entries(input.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]),
    );
    const declaredType = toText(headers['content-type']) || undefined;
    const { contentType, length, ...content } = encodeBody(input.body, input.bodyType, declaredType, context.files);
    if (isSafe(method) && contentType) throw new ActionError(`A ${method} request has no body. Remove it, or use POST`);

    const ownOrigin = URL.parse(baseUrlOf(context.connection) ?? '')?.origin;
    const origin = URL.parse(url)?.origin;
    if (ownOrigin && origin && origin !== ownOrigin)
      context.log(`The connection is for ${ownOrigin}, so its credential is not sent to ${origin}`);

    const response = await context.http.send({
      url,
      method,
      query,
      followRedirects,
      accept: (status) => acceptStatuses.some((pattern) => matchesStatus(pattern, status)),
      headers: {
        'idempotency-key': isSafe(method) ? undefined : context.idempotencyKey,
        ...headers,
        'content-type': contentType ?? declaredType,
        'content-length': length,
        // One copied from a browser asks for compressions that the runtime cannot undo.
        'accept-encoding': headers['accept-encoding'] === 'identity' ? 'identity' : undefined,
      },
      ...content,
    });
    return {
      status: response.status,
      // `get` joins the values of Set-Cookie, of which iterating would keep only the last.
      headers: Object.fromEntries([...response.headers.keys()].map((name) => [name, response.headers.get(name) ?? ''])),
      body: await decodeBody(response, { as: input.responseType, charset: input.charset || undefined, url }, context),
    };
  },
});

import {
  type ActionContext,
  ActionError,
  baseUrlOf,
  defineAction,
  field,
  type HttpRequest,
  Interpolated,
  pagingField,
  Suspension,
  toText,
  z,
} from '../_sdk/index.ts';
import { type Answer, outputOf, outputSchema } from './answer.ts';
import { connections } from './connections.ts';
import { withBrackets } from './nested-fields.ts';
import { requestAllPages } from './paged-request.ts';
import { BODY_TYPES, encodeBody, previewBody } from './request-body.ts';
import { decodeBody, RESPONSE_TYPES } from './response-body.ts';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'] as const;
const isSafe = (method: string) => method === 'GET' || method === 'HEAD';
const withBody = { method: METHODS.filter((method) => !isSafe(method)) };
const group = 'Response';

const isStatusPattern = (text: string) => /^[1-5](\d\d|xx)$/i.test(text);
const matchesStatus = (pattern: string, status: number) => String(status).startsWith(pattern.replace(/xx$/i, ''));

const inputSchema = z.object({
  url: field.url('URL', { example: 'https://api.example.com/orders/{{ trigger.body.id }}' }),
  method: field.select('Method', METHODS).default('GET'),
  query: field.keyValue('Query').optional(),
  headers: field.keyValue('Headers').optional(),
  body: field.parts('Body', 'json', { description: 'An object or a list goes as JSON', showWhen: withBody }).optional(),
  bodyType: field
    .select('Body type', BODY_TYPES, { description: 'For files among other fields, use multipart', showWhen: withBody })
    .default('auto'),
  paging: pagingField({ group: 'Pages' }).optional(),
  nestedFields: field
    .select('Nested fields', ['json', 'brackets'], {
      description: 'How an object or a list goes in the query or in a form: as JSON text, or as a[b]=1',
      group: 'Encoding',
    })
    .default('json'),
  acceptStatuses: field
    .list('Accept statuses', { description: 'Error statuses that do not fail the step', example: '404, 5xx', group })
    .refine((patterns) => patterns.every(isStatusPattern), 'Write each as a status or a class of them: 404, 5xx')
    .optional(),
  responseType: field
    .select('Read as', RESPONSE_TYPES, { description: 'Automatic goes by the Content-Type', group })
    .default('auto'),
  charset: field
    .text('Charset', { description: 'For a service that names none, or the wrong one', example: 'windows-1252', group })
    .optional(),
  followRedirects: field.boolean('Follow redirects', { group }).default(true),
});

type Input = z.output<typeof inputSchema>;

/** The body and the headers to send. */
function contentOf(input: Input, body: unknown, page: number, context: ActionContext) {
  const { method, bodyType, nestedFields } = input;
  const headers = Object.fromEntries(
    Object.entries(input.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]),
  );
  const declaredType = toText(headers['content-type']) || undefined;
  const form = { type: bodyType, declaredType, inBrackets: nestedFields === 'brackets' };
  const { contentType, length, ...content } = encodeBody(body, form, context.files);
  if (isSafe(method) && contentType) throw new ActionError(`A ${method} request has no body. Remove it, or use POST`);
  // Under one key, a service would answer every page as it did the first.
  const suffix = page === 1 ? '' : `-${page}`;
  return {
    ...content,
    headers: {
      'idempotency-key': isSafe(method) ? undefined : context.idempotencyKey + suffix,
      ...headers,
      'content-type': contentType ?? declaredType,
      'content-length': length,
      // One copied from a browser asks for compressions that the runtime cannot undo.
      'accept-encoding': headers['accept-encoding'] === 'identity' ? 'identity' : undefined,
    },
  };
}

/** Sends a request, or one page's, whose `json` is then the body with the paging parameter in it. */
async function send(
  input: Input,
  { json, ...request }: HttpRequest,
  context: ActionContext,
  page = 1,
): Promise<Answer> {
  const setCookies: string[] = [];
  const response = await context.http.send({
    ...request,
    ...contentOf(input, json ?? input.body, page, context),
    onCookies: (lines) => setCookies.push(...lines),
  });
  const as = input.paging && input.responseType === 'auto' ? 'json' : input.responseType;
  const body = await decodeBody(response, { as, charset: input.charset || undefined, url: request.url }, context);
  return { status: response.status, headers: response.headers, body, setCookies };
}

function logIfCredentialStays(request: HttpRequest, { connection, http, log }: ActionContext): void {
  if (!connection) return;
  const ownOrigin = URL.parse(baseUrlOf(connection) ?? '')?.origin;
  const url = http.urlOf(request);
  if (ownOrigin && !http.authorizes(url))
    log(`The connection is for ${ownOrigin}, so its credential is not sent to ${url.origin}`);
}

export const request = defineAction({
  slug: 'request',
  label: 'HTTP request',
  description: 'Calls any URL',
  connection: connections,
  takesAnyService: true,
  input: inputSchema,
  output: outputSchema,
  previews: { body: previewBody },

  async run(input, context) {
    const { url, method, query = {}, body, paging, followRedirects, acceptStatuses = [] } = input;
    logIfCredentialStays({ url }, context);
    const first: HttpRequest = {
      url,
      method,
      query: input.nestedFields === 'brackets' ? withBrackets(query) : query,
      followRedirects,
      accept: (status) => acceptStatuses.some((pattern) => matchesStatus(pattern, status)),
    };
    if (!paging) return outputOf(await send(input, first, context));

    if (paging.sendIn === 'body') first.json = body instanceof Interpolated && body.alone ? body.values[0] : body;
    const all = await requestAllPages(first, paging, (page, number) => send(input, page, context, number), context);
    return all instanceof Suspension ? all : { ...outputOf(all.last), items: all.items, pages: all.pages };
  },
});

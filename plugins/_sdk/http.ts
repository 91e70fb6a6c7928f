import type { z } from 'zod';
import type { ValueLimits } from './action.ts';
import { readBytes } from './body/bytes.ts';
import { BodyError } from './body/errors.ts';
import { toPairs } from './body/form.ts';
import { parseJson } from './body/json.ts';
import { charsetOf, decodeText } from './body/text.ts';
import type { ConnectionType } from './connection.ts';
import { ActionError, messageOf } from './errors.ts';
import { statusError } from './http-errors.ts';
import { toText } from './interpolated.ts';

type Body = string | Uint8Array | ReadableStream<Uint8Array> | FormData;

export interface HttpRequest {
  /** Absolute, or a path under the connection's `baseUrl`. */
  url: string;
  method?: string;
  query?: Record<string, unknown>;
  headers?: Record<string, unknown>;
  json?: unknown;
  form?: Record<string, unknown>;
  /** Give a stream as a function, so that a redirect can send it again. */
  body?: Body | (() => Promise<Body>);
  /** Statuses of 400 and above that should not throw. */
  accept?(status: number): boolean;
  followRedirects?: boolean;
  /** Is given the headers of the answer, which `json` does not return. */
  onHeaders?(headers: Headers): void;
}

export interface Http {
  /** Throws an `ActionError` that says whether to retry, for a network failure or a status of 400 and above. */
  send(request: HttpRequest): Promise<Response>;
  /** Like `send`, and checks the JSON that comes back. */
  json<Schema extends z.ZodType>(request: HttpRequest, schema: Schema): Promise<z.output<Schema>>;
  /** Reads a response up to the limit for values. */
  bytes(response: Response): Promise<Uint8Array>;
}

export interface HttpHost {
  /** Makes one request and follows no redirect. */
  fetch(url: URL, init: RequestInit): Promise<Response>;
  signal: AbortSignal;
  limits: ValueLimits;
  credential?: { type: ConnectionType<unknown>; values: unknown };
}

const MAX_REDIRECTS = 10;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
/** All that follows a redirect to another origin, since any other header may be a credential. */
const PORTABLE_HEADERS = /^(accept(-.+)?|content-(type|length|language)|user-agent|range|idempotency-key)$/;

export function baseUrlOf(values: unknown): string | undefined {
  const isObject = typeof values === 'object' && values !== null;
  return isObject && 'baseUrl' in values && typeof values.baseUrl === 'string' ? values.baseUrl : undefined;
}

function toUrl(text: string, base?: URL): URL {
  const url = URL.parse(text, base?.href);
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new ActionError(`${JSON.stringify(text.slice(0, 200))} is not a URL that starts with http:// or https://`);
}

function firstUrl({ url: text, query = {} }: HttpRequest, baseUrl?: string): URL {
  const isPath = baseUrl !== undefined && !/^[a-z][a-z0-9+.-]*:/i.test(text);
  const url = toUrl(isPath ? [baseUrl.replace(/\/+$/, ''), text.replace(/^\/+/, '')].filter(Boolean).join('/') : text);
  // Appended as text, so that the query that was written keeps its own encoding.
  const added = toPairs(query).map((pair) => pair.map((part) => encodeURIComponent(part.toWellFormed())).join('='));
  url.search = [url.search.slice(1), ...added].filter(Boolean).join('&');
  return url;
}

function firstHeaders({ headers: given = {}, json, form }: HttpRequest): Headers {
  const headers = new Headers({ 'user-agent': 'Runnel' });
  if (json !== undefined) headers.set('content-type', 'application/json');
  if (form) headers.set('content-type', 'application/x-www-form-urlencoded');
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined || value === null) continue;
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
      throw new ActionError(`${JSON.stringify(name)} is not a valid header name`);
    if (/[\r\n\0]/.test(toText(value).trim())) throw new ActionError(`The header "${name}" cannot hold a line break`);
    headers.set(name, toText(value).trim());
  }
  return headers;
}

function firstBody({ json, form, body }: HttpRequest): HttpRequest['body'] {
  if (json !== undefined) return JSON.stringify(json);
  return form ? new URLSearchParams(toPairs(form)).toString() : body;
}

export function createHttp({ fetch, signal, limits, credential }: HttpHost): Http {
  const baseUrl = baseUrlOf(credential?.values);
  const ownOrigin = baseUrl && URL.parse(baseUrl)?.origin;

  async function overNetwork<Result>(failure: string, work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof ActionError || error instanceof BodyError) throw error;
      throw new ActionError(`${failure}: ${messageOf(error)}`, { retry: true, cause: error });
    }
  }

  async function sendOnce(
    target: URL,
    method: string,
    shared: Headers,
    content: HttpRequest['body'],
  ): Promise<Response> {
    const request = { url: new URL(target), headers: new Headers(shared) };
    if (target.origin === ownOrigin) credential?.type.authorize?.(credential.values, request);
    const body = typeof content === 'function' ? await content() : content;
    const init: RequestInit = { method, headers: request.headers, body, signal, redirect: 'manual' };
    return overNetwork(`Could not reach ${target.host}`, () => fetch(request.url, init));
  }

  async function send(request: HttpRequest): Promise<Response> {
    let url = firstUrl(request, baseUrl);
    let body = firstBody(request);
    let method = request.method ?? (body === undefined ? 'GET' : 'POST');
    let headers = firstHeaders(request);

    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await sendOnce(url, method, headers, body);
      const { status } = response;
      const location = REDIRECTS.has(status) && request.followRedirects !== false && response.headers.get('location');
      if (!location) {
        request.onHeaders?.(response.headers);
        if (status < 400 || request.accept?.(status)) return response;
        throw await statusError(response, url, credential?.type);
      }
      await response.body?.cancel();
      const next = toUrl(location, url);
      if (next.origin !== url.origin)
        headers = new Headers([...headers].filter(([name]) => PORTABLE_HEADERS.test(name)));
      if (status === 303 ? method !== 'HEAD' : status <= 302 && method === 'POST') {
        method = 'GET';
        body = undefined;
        headers.delete('content-type');
        headers.delete('content-length');
      }
      url = next;
    }
    throw new ActionError(`${url.host} redirected more than ${MAX_REDIRECTS} times`);
  }

  async function bytes(response: Response): Promise<Uint8Array> {
    try {
      return await overNetwork('The answer broke off', () => readBytes(response, limits.valueBytes));
    } catch (error) {
      await response.body?.cancel().catch(() => undefined);
      throw error;
    }
  }

  async function json<Schema extends z.ZodType>(request: HttpRequest, schema: Schema): Promise<z.output<Schema>> {
    const response = await send({ ...request, headers: { accept: 'application/json', ...request.headers } });
    const text = decodeText(await bytes(response), charsetOf(response.headers.get('content-type')));
    const { host } = firstUrl(request, baseUrl);
    let value: unknown;
    try {
      value = text.trim() === '' ? undefined : parseJson(text, limits.valueDepth);
    } catch (error) {
      throw new ActionError(
        `${host} answered ${response.status} with something that is not JSON: ${text.slice(0, 16_000)}`,
        { cause: error },
      );
    }
    const parsed = schema.safeParse(value);
    if (parsed.success) return parsed.data;
    const [issue] = parsed.error.issues;
    throw new ActionError(
      `${host} answered in a shape that was not expected, at "${issue?.path.join('.')}": ${issue?.message}`,
    );
  }

  return { send, json, bytes };
}

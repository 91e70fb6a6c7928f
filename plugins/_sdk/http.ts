import type { z } from 'zod';
import type { ValueLimits } from './action.ts';
import { refuseDeleteOfBlankId } from './blank-id.ts';
import { readBytes } from './body/bytes.ts';
import { decompressedBody } from './body/decompress.ts';
import { inCharsetOf } from './body/encode-text.ts';
import { BodyError } from './body/errors.ts';
import { parseJson } from './body/json.ts';
import { headerText, headerValue } from './body/runtime.ts';
import { charsetOf, decodeText } from './body/text.ts';
import type { ConnectionType } from './connection.ts';
import { CookieJar } from './cookies.ts';
import { ActionError, messageOf } from './errors.ts';
import { statusError } from './http-errors.ts';
import { percentDecoded, toText } from './interpolated.ts';
import type { AccessTokenSource } from './oauth-client.ts';
import { toPairs } from './pairs.ts';
import { type Body, type Hop, isRedirect, MAX_REDIRECTS, nextHop } from './redirects.ts';
import { secretsOf, toBase64 } from './secrets.ts';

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
  /** Is given the headers and the status of the answer, which `json` does not return. */
  onHeaders?(headers: Headers, status: number): void;
  /** Is given the Set-Cookie headers of each redirect, and then those of the answer. */
  onCookies?(setCookies: string[]): void;
}

export interface Http {
  /** Throws an `ActionError` that says whether to retry, for a network failure or a status of 400 and above. */
  send(request: HttpRequest): Promise<Response>;
  /** Like `send`, and checks the JSON that comes back. */
  json<Schema extends z.ZodType>(request: HttpRequest, schema: Schema): Promise<z.output<Schema>>;
  /** Reads a response up to the limit for values. */
  bytes(response: Response): Promise<Uint8Array>;
  /** A response's body for `files.create`. If it breaks off, the step is retried. */
  stream(response: Response): ReadableStream<Uint8Array>;
  /** The full address that a request goes to, before the credential is added. */
  urlOf(request: HttpRequest): URL;
  /** Whether a request to this address carries the credential. */
  authorizes(url: URL): boolean;
  /** The type of the connection whose credential it sends. */
  connectionType?: ConnectionType<unknown>;
}

export interface Credential {
  type: ConnectionType<unknown>;
  values: unknown;
  /** Needed when the type has `oauth`. */
  accessToken?: AccessTokenSource;
}

export interface HttpHost {
  /** Makes one request and follows no redirect. */
  fetch(url: URL, init: RequestInit): Promise<Response>;
  signal: AbortSignal;
  limits: ValueLimits;
  credential?: Credential;
}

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
    headers.set(name, headerValue(toText(value).trim()));
  }
  return headers;
}

function firstBody({ json, form, body }: HttpRequest): HttpRequest['body'] {
  if (json !== undefined) return JSON.stringify(json);
  return form ? new URLSearchParams(toPairs(form)).toString() : body;
}

function firstHop(request: HttpRequest, baseUrl?: string): Hop {
  const url = firstUrl(request, baseUrl);
  const body = firstBody(request);
  const headers = firstHeaders(request);
  // fetch drops or refuses a user and password in the URL, which people expect to work as they do in curl.
  if ((url.username || url.password) && !headers.has('authorization'))
    headers.set('authorization', `Basic ${toBase64(percentDecoded(`${url.username}:${url.password}`))}`);
  url.username = '';
  url.password = '';
  const method = request.method?.toUpperCase() ?? (body === undefined ? 'GET' : 'POST');
  if (method === 'DELETE') refuseDeleteOfBlankId(url, request.query);
  return { url, method, headers, body, cookies: new CookieJar() };
}

/** Workers ignore a Content-Length beside a stream, unless the stream is of their own kind that knows its length. */
function withLength(body: Body | undefined, length: string | null): Body | undefined {
  const { FixedLengthStream } = globalThis as { FixedLengthStream?: new (length: number) => TransformStream };
  if (!(body instanceof ReadableStream) || !length || !FixedLengthStream) return body;
  return body.pipeThrough(new FixedLengthStream(Number(length)));
}

export function createHttp({ fetch, signal, limits, credential }: HttpHost): Http {
  const baseUrl = baseUrlOf(credential?.values);
  const ownUrls = [baseUrl ?? '', ...(credential?.type.otherUrls?.(credential.values) ?? [])];
  // A URL that does not parse is slow to refuse, and most steps have none.
  const ownOrigins = ownUrls.filter(Boolean).map((url) => URL.parse(url)?.origin);
  const authorizes = ({ origin }: URL) => ownOrigins.includes(origin);
  const sentTokens = new Set<string>();

  async function overNetwork<Result>(failure: string, work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof ActionError || error instanceof BodyError) throw error;
      throw new ActionError(`${failure}: ${messageOf(error)}`, { retry: true, cause: error });
    }
  }

  async function sendOnce(hop: Hop, isAuthorized: boolean, token?: string): Promise<Response> {
    const request = { url: new URL(hop.url), headers: new Headers(hop.headers) };
    if (isAuthorized) {
      // On a shared server, another Host is another site.
      request.headers.delete('host');
      credential?.type.authorize?.(credential.values, request);
    }
    if (token) {
      request.headers.set('authorization', `Bearer ${token}`);
      sentTokens.add(token);
    }
    hop.cookies.addTo(request);
    const given = typeof hop.body === 'function' ? await hop.body() : hop.body;
    const content = typeof given === 'string' ? inCharsetOf(hop.headers.get('content-type'), given) : given;
    const body = withLength(content, hop.headers.get('content-length'));
    // Node wants `duplex` in order to send a stream.
    const init = { method: hop.method, headers: request.headers, body, signal, redirect: 'manual', duplex: 'half' };
    return overNetwork(`Could not reach ${hop.url.host}`, () => fetch(request.url, init as RequestInit));
  }

  /** A token can die before its time, so a request that it is refused for is sent once more, with a new one. */
  async function sendAuthorized(hop: Hop): Promise<Response> {
    if (!credential?.type.oauth) return sendOnce(hop, true);
    const { accessToken } = credential;
    if (!accessToken) throw new ActionError(`An OAuth connection (${credential.type.label}) cannot be used here`);
    const token = await accessToken();
    const response = await sendOnce(hop, true, token);
    if (response.status !== 401) return response;

    const renewed = await accessToken(token);
    if (renewed === token) return response;
    await response.body?.cancel();
    if (hop.body instanceof ReadableStream)
      throw new ActionError(`${hop.url.host} refused the access token, which has now been renewed`, { retry: true });
    return sendOnce(hop, true, renewed);
  }

  async function send(request: HttpRequest): Promise<Response> {
    const secrets = () => (credential ? [...secretsOf(credential.type, credential.values), ...sentTokens] : []);
    let hop = firstHop(request, baseUrl);
    let isAuthorized = true;

    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      // It stays off once lost, or another origin could aim an authorized request by redirecting back.
      isAuthorized &&= authorizes(hop.url);
      const response = await (isAuthorized ? sendAuthorized(hop) : sendOnce(hop, false));
      const { status } = response;
      request.onCookies?.(response.headers.getSetCookie());
      const location = isRedirect(status) && request.followRedirects !== false && response.headers.get('location');
      if (!location) {
        request.onHeaders?.(response.headers, status);
        if (status < 400 || request.accept?.(status)) return response;
        throw await statusError(response, hop.url, credential?.type);
      }
      await response.body?.cancel();
      hop.cookies.add(response.headers.getSetCookie(), hop.url);
      hop = nextHop(hop, status, toUrl(headerText(location), hop.url), secrets);
    }
    throw new ActionError(`${hop.url.host} redirected more than ${MAX_REDIRECTS} times`);
  }

  async function bytes(response: Response): Promise<Uint8Array> {
    let { body } = response;
    try {
      body = decompressedBody(response);
      return await overNetwork('The answer broke off', () =>
        readBytes({ body, headers: response.headers }, limits.valueBytes),
      );
    } catch (error) {
      await body?.cancel().catch(() => undefined);
      throw error;
    }
  }

  function stream(response: Response): ReadableStream<Uint8Array> {
    const reader = decompressedBody(response)?.getReader();
    return new ReadableStream({
      async pull(controller) {
        const next = reader && (await overNetwork('The answer broke off', () => reader.read()));
        if (next?.value) controller.enqueue(next.value);
        else controller.close();
      },
      cancel: (reason) => reader?.cancel(reason),
    });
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

  return {
    send,
    json,
    bytes,
    stream,
    authorizes,
    connectionType: credential?.type,
    urlOf: (request) => firstUrl(request, baseUrl),
  };
}

import { z } from 'zod';
import { BodyError, decodeText, parseJson, readBytes } from '../../../plugins/_sdk/index.ts';
import type { Env } from '../../store/bindings.ts';
import { schemaIssues, summarizeIssues } from '../../workflow/issues.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { spend } from '../attempts.ts';
import { addressOf } from '../endpoints.ts';
import { browserOrigin } from '../origin.ts';
import { CONSENT_PAGE, providerFor } from './provider.ts';

const BODY_BYTES = 16 * 1024;
const AUTH_METHODS = ['none', 'client_secret_basic', 'client_secret_post'] as const;

/** Only these reach the provider. Others, such as `jwks_uri`, would let a stranger make it fetch an address. */
const registration = z.object({
  redirect_uris: z.array(z.string()).min(1).max(20),
  client_name: z.string().max(200).optional(),
  application_type: z.string().optional(),
  token_endpoint_auth_method: z.enum(AUTH_METHODS).optional(),
  grant_types: z.array(z.string()).optional(),
  response_types: z.array(z.string()).optional(),
});

/** A client speaks for itself alone, so the provider never sees a cookie that came along. */
async function forwardFromClient(env: Env, request: Request, body: BodyInit): Promise<Response> {
  const headers = [...request.headers].filter(([name]) => name === 'authorization' || name === 'content-type');
  return (await providerFor(env, request)).handler(new Request(request.url, { method: 'POST', headers, body }));
}

export const serveTokens = async (env: Env, request: Request) =>
  forwardFromClient(env, request, await readBytes(request, BODY_BYTES));

export async function register(env: Env, request: Request): Promise<Response> {
  const refuse = (reason: string) =>
    Response.json({ error: 'invalid_client_metadata', error_description: reason }, { status: 400 });
  let input: unknown;
  try {
    input = parseJson(decodeText(await readBytes(request, BODY_BYTES)), limits.valueDepth);
  } catch (error) {
    if (error instanceof BodyError) return refuse(error.message);
    throw error;
  }
  const parsed = registration.safeParse(input);
  if (!parsed.success) return refuse(summarizeIssues(schemaIssues(parsed.error, input)));
  await spend(env, [{ key: `oauth client ${addressOf(env, request)}`, most: limits.oauthClientsPerAddress }]);
  return forwardFromClient(env, request, JSON.stringify(parsed.data));
}

export async function authorize(env: Env, request: Request): Promise<Response> {
  const response = await (await providerFor(env, request)).handler(request);
  const location = response.headers.get('location');
  if (!location?.startsWith(`${CONSENT_PAGE}?`)) return response;
  // The query is signed, and the page's router would respell it. As one parameter it arrives as it was.
  const query = new URLSearchParams({ request: location.slice(CONSENT_PAGE.length + 1) });
  return new Response(null, { status: 302, headers: { location: `${CONSENT_PAGE}?${query}` } });
}

export interface Decision {
  /** The signed query that the consent page was given. */
  request: string;
  accept: boolean;
  scope?: string;
}

/** Gives the client's address to send the browser to. */
export async function decide(env: Env, request: Request, { request: query, ...decision }: Decision): Promise<string> {
  const origin = browserOrigin(env, request);
  const headers = { cookie: request.headers.get('cookie') ?? '', origin, 'content-type': 'application/json' };
  const body = JSON.stringify({ ...decision, oauth_query: query });
  const consent = new Request(`${origin}/api/auth/oauth2/consent`, { method: 'POST', headers, body });
  const response = await (await providerFor(env, request)).handler(consent);
  if (response.status >= 500) throw new Error(`The OAuth provider answered ${response.status}`);
  if (!response.ok)
    throw new Refusal('bad_request', 'This request has expired, or is not valid. Start again from the application');
  return z.object({ url: z.string() }).parse(await response.json()).url;
}

export async function describeServer(env: Env, request: Request): Promise<Response> {
  const described = await (await providerFor(env, request)).api.getOAuthServerConfig();
  // What is not served is not advertised.
  const served = Object.entries(described).filter(
    ([key]) => !/^(introspection|dpop|backchannel)|signing_alg/.test(key),
  );
  return Response.json({
    ...Object.fromEntries(served),
    token_endpoint_auth_methods_supported: AUTH_METHODS,
    revocation_endpoint_auth_methods_supported: AUTH_METHODS,
  });
}

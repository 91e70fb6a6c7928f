import { getIP } from 'better-auth/api';
import { z } from 'zod';
import { decodeText, parseJson, readBytes } from '../../plugins/_sdk/index.ts';
import type { Env } from '../store/bindings.ts';
import { schemaIssues } from '../workflow/issues.ts';
import { limits } from '../workflow/limits.ts';
import { isRefusal, REFUSAL_STATUS, Refusal, type RefusalCode } from '../workflow/refusal.ts';
import { accountAllowance, refund, spend } from './attempts.ts';
import { emailField, nameField, newPasswordField, tokenField } from './fields.ts';
import { authFor, authWithOidc } from './instance.ts';
import { refuseOtherOrigins } from './origin.ts';
import { clientOf, PROVIDER_IDS } from './providers.ts';
import { requireAccount } from './session.ts';
import { whyNoSignUp } from './sign-up.ts';

const BODY_BYTES = 16 * 1024;

type Serve = (env: Env, request: Request) => Promise<Response>;

interface Call<Body> {
  env: Env;
  request: Request;
  body: Body;
  /** Hands the checked body to better-auth. Throws its refusal as one of ours. */
  forward(load?: typeof authFor): Promise<Response>;
}

async function toRefusal(response: Response): Promise<Error> {
  const { message = 'The request was refused' } = (await response.json().catch(() => ({}))) as { message?: string };
  if (response.status >= 500) return new Error(`better-auth answered ${response.status}: ${message}`);
  const codes = Object.keys(REFUSAL_STATUS) as RefusalCode[];
  return new Refusal(codes.find((code) => REFUSAL_STATUS[code] === response.status) ?? 'bad_request', message);
}

/** An endpoint that the editor posts to. better-auth gets only the fields that the schema names. */
function posted<Schema extends z.ZodType>(
  schema: Schema,
  handle: (call: Call<z.output<Schema>>) => Promise<Response> = ({ forward }) => forward(),
): Serve {
  return async (env, request) => {
    refuseOtherOrigins(env, request);
    const input = parseJson(decodeText(await readBytes(request, BODY_BYTES)).trim() || '{}', limits.valueDepth);
    const parsed = schema.safeParse(input);
    if (!parsed.success) throw new Refusal('bad_request', 'The body is not valid', schemaIssues(parsed.error, input));

    async function forward(load = authFor): Promise<Response> {
      const headers = new Headers(request.headers);
      headers.set('content-type', 'application/json');
      headers.delete('content-length');
      const checked = new Request(request.url, { method: 'POST', headers, body: JSON.stringify(parsed.data) });
      const response = await (await load(env, request)).handler(checked);
      if (response.status >= 400) throw await toRefusal(response);
      return response;
    }
    return handle({ env, request, body: parsed.data, forward });
  };
}

/** Cloudflare sets this header itself. Locally a client could write anything there, so all count as one. */
export function addressOf(env: Env, request: Request): string {
  if (env.RUNNEL_LOCAL) return 'local';
  return getIP(request, { advanced: { ipAddress: { ipAddressHeaders: ['cf-connecting-ip'] } } }) ?? 'unknown';
}

async function tryPassword({ env, request, forward }: Call<unknown>, email: string): Promise<Response> {
  const byAddress = { key: `password ${addressOf(env, request)}`, most: limits.failedSignInsPerAddress };
  const allowances = [byAddress, accountAllowance(email)];
  await spend(env, allowances);
  const response = await forward();
  await refund(env, allowances);
  return response;
}

async function countSignUp({ env, request }: Call<unknown>): Promise<void> {
  await spend(env, [{ key: `sign-up ${addressOf(env, request)}`, most: limits.signUpsPerAddress }]);
}

const anyPassword = z.string().max(128);
const returnAddress = z.string().max(4000).optional();
const toProvider = z.object({
  provider: z.enum(PROVIDER_IDS),
  callbackURL: returnAddress,
  errorCallbackURL: returnAddress,
  additionalData: z.object({ invitation: tokenField.optional() }).optional(),
});

async function sendToProvider({ env, body, forward }: Call<z.output<typeof toProvider>>): Promise<Response> {
  if (body.provider !== 'oidc' || !clientOf(env, 'oidc')) return forward();
  return forward(authWithOidc).catch((error: unknown) => {
    // better-auth leaves out a provider whose description it could not read.
    if (!isRefusal(error) || error.code !== 'not_found') throw error;
    throw new Refusal('unavailable', 'The sign-in provider cannot be reached. Try again, or check RUNNEL_OIDC_ISSUER');
  });
}

/** Gives better-auth the request as it came. */
const asItIs: Serve = async (env, request) => (await authFor(env, request)).handler(request);
const fromOidc: Serve = async (env, request) => (await authWithOidc(env, request)).handler(request);

/**
 * All of better-auth that can be reached over HTTP. The rest would let a member manage keys, roles and
 * invitations past the API's rules and its audit log. A plugin's endpoint is closed until it is listed here.
 */
export const OPEN_ENDPOINTS: Record<string, Serve> = {
  'POST /sign-in/email': posted(z.object({ email: emailField, password: anyPassword }), (call) =>
    tryPassword(call, call.body.email),
  ),
  'POST /sign-up/email': posted(
    z.object({ name: nameField, email: emailField, password: newPasswordField, invitation: tokenField.optional() }),
    async (call) => {
      // Asked before better-auth does, which would first say whether the address has an account.
      const reason = await whyNoSignUp(call.env, call.body.email, call.body.invitation);
      if (reason) throw new Refusal('forbidden', reason);
      if (!call.body.invitation) await countSignUp(call);
      return call.forward();
    },
  ),
  'POST /sign-in/anonymous': posted(z.object({}), async (call) => {
    await countSignUp(call);
    return call.forward();
  }),
  'POST /sign-in/social': posted(toProvider, sendToProvider),
  'POST /link-social': posted(toProvider, async (call) => {
    await requireAccount(call.env, call.request);
    return sendToProvider(call);
  }),
  ...Object.fromEntries(PROVIDER_IDS.map((id) => [`GET /callback/${id}`, id === 'oidc' ? fromOidc : asItIs])),
  'GET /list-accounts': asItIs,
  'POST /sign-out': posted(z.object({})),
  'POST /update-user': posted(z.object({ name: nameField })),
  'POST /change-password': posted(
    z
      .object({ currentPassword: anyPassword, newPassword: newPasswordField })
      .transform((passwords) => ({ ...passwords, revokeOtherSessions: true })),
    async (call) => tryPassword(call, (await requireAccount(call.env, call.request)).user.email),
  ),
};

export function serveAuthEndpoint(env: Env, request: Request): Promise<Response> {
  const { pathname } = new URL(request.url);
  const serve = OPEN_ENDPOINTS[`${request.method} ${pathname.slice('/api/auth'.length)}`];
  if (!serve) throw new Refusal('not_found', `There is no route ${request.method} ${pathname}`);
  return serve(env, request);
}

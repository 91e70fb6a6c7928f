import { z } from 'zod';
import { ActionError } from './errors.ts';
import type { Http } from './http.ts';
import { isRetryableStatus, retryAfterMs } from './http-errors.ts';
import type { Tokens } from './oauth-client.ts';
import { textAt } from './service.ts';

// oauth4webapi's own reader refuses what several large providers send, such as Slack's token type "bot".

const RENEW_EARLY_MS = 60_000;
/** The standard's word, and those of GitHub, Slack and HubSpot. */
const REVOKED = ['invalid_grant', 'bad_refresh_token', 'invalid_refresh_token', 'token_revoked', 'BAD_REFRESH_TOKEN'];
const PASSING = ['temporarily_unavailable', 'server_error', 'ratelimited'];

const tokenAnswer = z.object({
  // It goes into a header.
  access_token: z.string().regex(/^[ -~]+$/),
  refresh_token: z.string().nullish(),
  expires_in: z.coerce.number().positive().optional().catch(undefined),
  scope: z.string().optional().catch(undefined),
});

/** The provider no longer honours the code or the refresh token, so only a new consent helps. */
export class GrantRefused extends ActionError {}

export interface TokenAnswer extends Tokens {
  /** What was granted, when the provider says. */
  scopes?: string[];
}

function parseBody(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // Older providers answer with a form.
    return Object.fromEntries(new URLSearchParams(text));
  }
}

function failureOf({ status, headers }: Response, body: unknown, host: string, mask: (text: string) => string) {
  const code = textAt(body, 'error') ?? textAt(body, 'status');
  const description = textAt(body, 'error_description') ?? textAt(body, 'message') ?? textAt(body, 'error.message');
  const words = mask([code, description].filter(Boolean).join(': ')).slice(0, 300).toWellFormed();
  const message = `${host} gave no access token. It answered ${status}${words && `: ${words}`}`;
  if (isRetryableStatus(status) || PASSING.includes(code ?? ''))
    return new ActionError(message, { status, retry: true, retryAfterMs: retryAfterMs(headers) });
  const isRevoked = [code, textAt(body, 'status')].some((word) => REVOKED.includes(word ?? ''));
  return isRevoked ? new GrantRefused(message, { status }) : new ActionError(message, { status });
}

export async function readTokenAnswer(
  http: Http,
  response: Response,
  host: string,
  mask: (text: string) => string,
): Promise<TokenAnswer> {
  const body = parseBody(new TextDecoder().decode(await http.bytes(response)));
  const parsed = tokenAnswer.safeParse(body);
  if (!response.ok || !parsed.success) throw failureOf(response, body, host, mask);
  const { access_token, refresh_token, expires_in, scope } = parsed.data;
  const lifeMs = expires_in && expires_in * 1000;
  return {
    accessToken: access_token,
    refreshToken: refresh_token || undefined,
    renewAt: lifeMs && Date.now() + lifeMs - Math.min(RENEW_EARLY_MS, lifeMs / 2),
    scopes: scope?.split(/[\s,]+/),
  };
}

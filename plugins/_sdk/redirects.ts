import type { CookieJar } from './cookies.ts';
import { ActionError } from './errors.ts';
import { secretPattern } from './secrets.ts';

export type Body = string | Uint8Array | ReadableStream<Uint8Array> | FormData;

/** One request of those that a chain of redirects takes, before the credential is added. */
export interface Hop {
  url: URL;
  method: string;
  headers: Headers;
  body?: Body | (() => Promise<Body>);
  /** What the redirects before it have set. */
  cookies: CookieJar;
}

export const MAX_REDIRECTS = 10;
export const isRedirect = (status: number) => [301, 302, 303, 307, 308].includes(status);

/** All that follows a redirect to another origin, since any other header may be a credential. */
const PORTABLE_HEADERS = /^(accept(-.+)?|content-(type|length|language)|user-agent|range|idempotency-key)$/;

/** A service that redirects often repeats the query, and with it a credential that was sent there. */
function withoutSecrets(hop: Hop, secrets: readonly string[]): Hop {
  const pattern = secretPattern(secrets);
  const holdsSecret = (text: string) => pattern !== undefined && text.search(pattern) >= 0;
  const url = new URL(hop.url);
  url.hash = '';
  url.search = url.search
    .slice(1)
    .split('&')
    .filter((pair) => !holdsSecret(pair) && !secrets.some((secret) => pair.endsWith(`=${encodeURIComponent(secret)}`)))
    .join('&');
  if (holdsSecret(url.href) || (typeof hop.body === 'string' && holdsSecret(hop.body)))
    throw new ActionError(`A redirect to ${url.host} was not followed, since it would take the credential there`);
  return { ...hop, url };
}

/** The request that a redirect asks for, by the rules that browsers follow. */
export function nextHop(last: Hop, status: number, url: URL, secrets: () => readonly string[]): Hop {
  const isSameOrigin = url.origin === last.url.origin;
  const headers = new Headers([...last.headers].filter(([name]) => isSameOrigin || PORTABLE_HEADERS.test(name)));
  const becomesGet = status === 303 ? last.method !== 'HEAD' : status <= 302 && last.method === 'POST';
  if (becomesGet) for (const name of ['content-type', 'content-length', 'content-language']) headers.delete(name);
  const hop = { ...last, url, headers, ...(becomesGet && { method: 'GET', body: undefined }) };
  return isSameOrigin ? hop : withoutSecrets(hop, secrets());
}

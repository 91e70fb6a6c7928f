import type { Env } from '../store/bindings.ts';
import { Refusal } from '../workflow/refusal.ts';

/** Where links point. */
export const publicOrigin = (env: Env, requestUrl: string) => new URL(env.RUNNEL_URL || requestUrl).origin;

/** The origin in the address bar. A tunnel turns https into http on its way here. */
export function browserOrigin(env: Env, request: Request): string {
  const [arrived, published] = [new URL(request.url), new URL(publicOrigin(env, request.url))];
  return (arrived.host === published.host ? published : arrived).origin;
}

/** A browser sends its cookie along with another site's request or WebSocket, so that must not count as the user's. */
export function refuseOtherOrigins(env: Env, request: Request): void {
  const { headers } = request;
  const origin = headers.get('origin');
  // An image or a script on another site comes with no Origin. Following a link is harmless.
  const isEmbedded = headers.get('sec-fetch-site')?.endsWith('-site') && headers.get('sec-fetch-dest') !== 'document';
  const isForeign =
    origin === null ? isEmbedded : ![browserOrigin(env, request), publicOrigin(env, request.url)].includes(origin);
  if (isForeign) throw new Refusal('forbidden', 'A request from another origin cannot use a sign-in. Use an API key');
}

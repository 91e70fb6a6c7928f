import type { Env } from '../store/bindings.ts';
import type { Auth } from './better-auth.ts';

let latest: { env: Env; origin: string; auth: Auth } | undefined;

/** better-auth is loaded on first use, so that a webhook or a call with a key never pays for it. */
export async function authFor(env: Env, request: Request): Promise<Auth> {
  const { origin } = new URL(request.url);
  if (latest?.env === env && latest.origin === origin) return latest.auth;
  const auth = (await import('./better-auth.ts')).createAuth(env, origin);
  latest = { env, origin, auth };
  return auth;
}

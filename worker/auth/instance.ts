import type { Env } from '../store/bindings.ts';
import type { Auth } from './better-auth.ts';
import { browserOrigin } from './origin.ts';

let latest: { env: Env; origin: string; auth: Auth } | undefined;

/** better-auth is loaded on first use, so that a webhook or a call with a key never pays for it. */
export async function authFor(env: Env, request: Request): Promise<Auth> {
  const origin = browserOrigin(env, request);
  if (latest?.env === env && latest.origin === origin) return latest.auth;
  const auth = (await import('./better-auth.ts')).createAuth(env, origin);
  latest = { env, origin, auth };
  return auth;
}

/** Made anew for each request, so that a provider that was down is asked again. */
export async function authWithOidc(env: Env, request: Request): Promise<Auth> {
  return (await import('./better-auth.ts')).createAuth(env, browserOrigin(env, request), { withOidc: true });
}

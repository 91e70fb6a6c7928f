import type { MiddlewareHandler } from 'hono';
import type { Env } from '../store/bindings.ts';
import { Refusal } from '../workflow/refusal.ts';

const SECRETS = ['RUNNEL_AUTH_SECRET', 'RUNNEL_ENCRYPTION_KEY'] as const;

/** Without this, better-auth would sign sessions with a default that anyone can read. */
export const requireSecrets: MiddlewareHandler<{ Bindings: Env }> = ({ env }, next) => {
  const missing = SECRETS.filter((name) => !env[name]?.trim());
  if (missing.length === 0) return next();
  const commands = missing.map((name) => `"npx wrangler secret put ${name}"`).join(' and ');
  throw new Refusal(
    'unavailable',
    `This Runnel lacks ${missing.join(' and ')}. Set a long random value with ${commands}`,
  );
};

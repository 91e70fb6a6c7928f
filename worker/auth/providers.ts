import type { Env } from '../store/bindings.ts';

export const PROVIDER_IDS = ['github', 'google', 'vercel', 'oidc'] as const;
type ProviderId = (typeof PROVIDER_IDS)[number];

const NAMES = { github: 'GitHub', google: 'Google', vercel: 'Vercel', oidc: 'single sign-on' };

const prefixOf = (id: ProviderId) => `RUNNEL_${id.toUpperCase() as Uppercase<ProviderId>}` as const;

/** Undefined unless every setting of the provider is there. */
export function clientOf(env: Env, id: ProviderId): { clientId: string; clientSecret: string } | undefined {
  const clientId = env[`${prefixOf(id)}_CLIENT_ID`];
  const clientSecret = env[`${prefixOf(id)}_CLIENT_SECRET`];
  if (id === 'oidc' && !env.RUNNEL_OIDC_ISSUER) return undefined;
  return clientId && clientSecret ? { clientId, clientSecret } : undefined;
}

export const configuredProviders = (env: Env) =>
  PROVIDER_IDS.filter((id) => clientOf(env, id)).map((id) => ({
    id,
    name: (id === 'oidc' && env.RUNNEL_OIDC_NAME) || NAMES[id],
  }));

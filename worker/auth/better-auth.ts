import { apiKey } from '@better-auth/api-key';
import { drizzleAdapter } from 'better-auth/adapters/drizzle';
import { getOAuthState } from 'better-auth/api';
import { betterAuth } from 'better-auth/minimal';
import { createAccessControl } from 'better-auth/plugins/access';
import { anonymous } from 'better-auth/plugins/anonymous';
import { genericOAuth } from 'better-auth/plugins/generic-oauth';
import { organization } from 'better-auth/plugins/organization';
import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import * as tables from '../store/schema/accounts.ts';
import { chooseWorkspace, handOverGuestWork, insertWorkspace } from '../store/workspaces.ts';
import { limits } from '../workflow/limits.ts';
import { recordAudit } from './audit.ts';
import { callHeavyWork, hashPassword } from './heavy-work.ts';
import { clientOf } from './providers.ts';
import { whyNoGuest, whyNoSignUp } from './sign-up.ts';

const schema = {
  user: tables.users,
  session: tables.sessions,
  account: tables.accounts,
  verification: tables.verifications,
  organization: tables.workspaces,
  member: tables.members,
  invitation: tables.invitations,
  apikey: tables.apiKeys,
};

// Making a key is the one thing that better-auth checks a role for. All else is in workflow/roles.ts.
const ac = createAccessControl({ apiKey: ['create'] });
const keyMaker = ac.newRole({ apiKey: ['create'] });

function oidcProviders(env: Env) {
  const client = clientOf(env, 'oidc');
  if (!client) return [];
  const discoveryUrl = `${env.RUNNEL_OIDC_ISSUER?.trim().replace(/\/+$/, '')}/.well-known/openid-configuration`;
  const scopes = ['openid', 'email', 'profile'];
  return [{ ...client, providerId: 'oidc', discoveryUrl, scopes, requireIdTokenVerification: true }];
}

function guests(env: Env) {
  return anonymous({
    generateName: () => 'Guest',
    async onLinkAccount({ anonymousUser, newUser: { user, session } }) {
      const workspaceId = await handOverGuestWork(database(env), anonymousUser.user.id, user.id);
      if (!workspaceId) return;
      await chooseWorkspace(database(env), session.id, workspaceId);
      await recordAudit({ env, workspaceId, user }, 'member.joined', user.email, { role: 'owner' });
    },
  });
}

/**
 * Only the endpoints that endpoints.ts lists can be reached over HTTP.
 * `withOidc` fetches the provider's description, which no other request should have to wait for.
 */
export function createAuth(env: Env, origin: string, { withOidc = false } = {}) {
  return betterAuth({
    appName: 'Runnel',
    baseURL: origin,
    trustedOrigins: env.RUNNEL_URL ? [new URL(env.RUNNEL_URL).origin] : [],
    secret: env.RUNNEL_AUTH_SECRET,
    database: drizzleAdapter(database(env), { provider: 'sqlite', schema }),
    emailAndPassword: {
      enabled: true,
      password: {
        hash: (password) => hashPassword(env, password),
        verify: (given) => callHeavyWork(env, 'passwords', (object) => object.verifyPassword(given)),
      },
    },
    socialProviders: {
      github: clientOf(env, 'github'),
      google: clientOf(env, 'google'),
      vercel: clientOf(env, 'vercel'),
    },
    account: {
      encryptOAuthTokens: true,
      // No mail is sent, so an address proves nothing: only a signed-in user adds a provider to their account.
      accountLinking: { disableImplicitLinking: true },
    },
    user: {
      async validateUserInfo({ user, source }, context) {
        if (source.action !== 'create-user') return;
        const invitation = source.method === 'oauth' ? (await getOAuthState())?.invitation : context.body?.invitation;
        const reason = await (user.isAnonymous ? whyNoGuest(env) : whyNoSignUp(env, user.email ?? '', invitation));
        if (reason) return { error: 'sign_up_refused', errorDescription: reason };
      },
    },
    databaseHooks: {
      user: {
        create: {
          async after(user) {
            if (user.isAnonymous) await insertWorkspace(database(env), 'My workspace', user.id, 'guest');
          },
        },
      },
    },
    onAPIError: { errorURL: '/' },
    // attempts.ts does this instead, as better-auth counts by address alone and counts successes too.
    rateLimit: { enabled: false },
    telemetry: { enabled: false },
    advanced: {
      cookiePrefix: 'runnel',
      disableOriginCheck: false,
      ipAddress: { ipAddressHeaders: ['cf-connecting-ip'] },
    },
    plugins: [
      organization({ ac, roles: { owner: keyMaker, editor: keyMaker } }),
      apiKey({
        references: 'organization',
        defaultPrefix: 'runnel_',
        maximumNameLength: 100,
        enableMetadata: true,
        startingCharactersConfig: { charactersLength: 11 },
        keyExpiration: { maxExpiresIn: limits.keyDays },
        rateLimit: { enabled: false },
      }),
      guests(env),
      genericOAuth({ config: withOidc ? oidcProviders(env) : [] }),
    ],
  });
}

export type Auth = ReturnType<typeof createAuth>;

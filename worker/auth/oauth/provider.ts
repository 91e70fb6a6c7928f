import { oauthProvider } from '@better-auth/oauth-provider';
import { drizzleAdapter } from 'better-auth/adapters/drizzle';
import { betterAuth } from 'better-auth/minimal';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { hashOfToken } from '../../store/ids.ts';
import { accounts, sessions, users, verifications } from '../../store/schema/accounts.ts';
import * as tables from '../../store/schema/oauth.ts';
import { listMemberships } from '../../store/workspaces.ts';
import { activeAmong } from '../caller.ts';
import { authFor } from '../instance.ts';
import { OAUTH_SCOPES, TOKEN_PREFIX } from './tokens.ts';

/** It shows the sign-in form first, when that is needed. */
export const CONSENT_PAGE = '/authorize';

const schema = {
  user: users,
  session: sessions,
  account: accounts,
  verification: verifications,
  oauthClient: tables.oauthClients,
  oauthResource: tables.oauthResources,
  oauthClientResource: tables.oauthClientResources,
  oauthClientAssertion: tables.oauthClientAssertions,
  oauthConsent: tables.oauthConsents,
  oauthAccessToken: tables.oauthAccessTokens,
  oauthRefreshToken: tables.oauthRefreshTokens,
};

/** A better-auth of its own over the same sessions, so that signing in does not load the provider. */
export async function providerFor(env: Env, request: Request) {
  const { baseURL, secret, trustedOrigins, advanced, rateLimit, telemetry } = (await authFor(env, request)).options;
  return betterAuth({
    baseURL,
    secret,
    trustedOrigins,
    advanced,
    rateLimit,
    telemetry,
    database: drizzleAdapter(database(env), { provider: 'sqlite', schema }),
    session: { additionalFields: { activeOrganizationId: { type: 'string', required: false, input: false } } },
    onAPIError: { errorURL: CONSENT_PAGE },
    plugins: [
      oauthProvider({
        loginPage: CONSENT_PAGE,
        consentPage: CONSENT_PAGE,
        scopes: OAUTH_SCOPES,
        grantTypes: ['authorization_code', 'refresh_token'],
        resources: [`${baseURL}/mcp`],
        enforcePerClientResources: false,
        allowDynamicClientRegistration: true,
        allowUnauthenticatedClientRegistration: true,
        clientRegistrationDefaultApplicationType: 'infer',
        // Tokens are looked up and not signed, so that one ends the moment its grant or its member does.
        disableJwtPlugin: true,
        storeTokens: { hash: hashOfToken },
        prefix: { opaqueAccessToken: TOKEN_PREFIX },
        postLogin: {
          page: CONSENT_PAGE,
          shouldRedirect: () => false,
          async consentReferenceId({ user, session: { activeOrganizationId: chosen } }) {
            const memberships = await listMemberships(database(env), user.id);
            return activeAmong(memberships, typeof chosen === 'string' ? chosen : undefined)?.id;
          },
        },
      }),
    ],
  });
}

import { z } from 'zod';
import type { ConnectionType } from './connection.ts';
import { field } from './fields.ts';
import type { AuthorizationCodeClient } from './oauth-client.ts';

export const addressField = (title: string, hints: Record<string, unknown> = {}) =>
  z
    .url({ protocol: /^https?$/ })
    .refine((url) => !/^[^/]*\/\/[^/]*@|#/.test(url), 'Leave out any user, password or fragment')
    .meta({ title, ...hints });

export const clientIdField = (hints = {}) => field.text('Client ID', hints).trim().min(1);

export const scopesField = (hints = {}) =>
  field.text('Scopes', { description: 'Separated by spaces', keepsSecrets: true, ...hints }).trim();

interface OAuthAddresses {
  baseUrl: string;
  authorizeUrl: string;
  tokenUrl: string;
  /** Separated by spaces. */
  scopes?: string;
}

/** The fields of a service's OAuth connection. People fill in the first two, and the rest are the service's own. */
export function oauthFields({ baseUrl, authorizeUrl, tokenUrl, scopes = '' }: OAuthAddresses) {
  const group = 'Advanced';
  return z.object({
    clientId: clientIdField(),
    clientSecret: field.secret('Client secret'),
    scopes: scopesField({ group }).default(scopes),
    baseUrl: addressField('Base URL', { description: 'Tokens are sent to this origin alone', group }).default(baseUrl),
    authorizeUrl: addressField('Authorization URL', { group }).default(authorizeUrl),
    tokenUrl: addressField('Token URL', { group }).default(tokenUrl),
  });
}

export type OAuthValues = z.output<ReturnType<typeof oauthFields>>;

type Quirks = Pick<AuthorizationCodeClient, 'clientAuthentication' | 'sendsJson' | 'parameters' | 'pkce'>;
type OAuthService = OAuthAddresses & Quirks & Omit<ConnectionType<OAuthValues>, 'fields' | 'oauth' | 'authorize'>;

/** A connection that a person consents to in the browser. Its requests carry the access token as a bearer token. */
export function defineOAuthConnection(service: OAuthService): ConnectionType<OAuthValues> {
  const { baseUrl, authorizeUrl, tokenUrl, scopes, clientAuthentication, sendsJson, parameters, pkce, ...type } =
    service;
  const quirks = { clientAuthentication, sendsJson, parameters, pkce };
  return {
    ...type,
    fields: oauthFields({ baseUrl, authorizeUrl, tokenUrl, scopes }),
    oauth: (values) => ({ grant: 'authorization-code', ...values, ...quirks }),
  };
}

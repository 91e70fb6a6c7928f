import { addressField, clientIdField, field, type OAuthClient, scopesField, z } from '../_sdk/index.ts';

const withConsent = { grant: ['authorization-code'] };
const group = 'Advanced';

/** The fields of the type `oauth2` that say how tokens are got. */
export const oauth2Fields = z.object({
  grant: field
    .select('Grant', ['authorization-code', 'client-credentials'], {
      description: 'With an authorization code a person consents. Client credentials act as the app itself',
    })
    .default('authorization-code'),
  authorizeUrl: addressField('Authorization URL', {
    showWhen: withConsent,
    examples: ['https://example.com/oauth/authorize'],
  }).optional(),
  tokenUrl: addressField('Token URL', { examples: ['https://example.com/oauth/token'] }),
  clientId: clientIdField(),
  clientSecret: field.secret('Client secret', { description: 'Leave it empty for a public client' }).optional(),
  scopes: scopesField().optional(),
  clientAuthentication: field
    .select('Send the secret in', ['body', 'basic', 'basic-encoded'], {
      description: 'Try basic if the provider answers invalid_client',
      group,
      keepsSecrets: true,
    })
    .default('body'),
  parameters: field
    .text('More parameters', {
      description: 'Added to the consent page, or for client credentials to the token request',
      example: 'audience=orders&prompt=consent',
      group,
      keepsSecrets: true,
    })
    .optional(),
  pkce: field.boolean('Use PKCE', { showWhen: withConsent, group, keepsSecrets: true }).default(true),
});

type Values = z.output<typeof oauth2Fields>;

export function requireFieldsOfGrant({ grant, authorizeUrl, clientSecret }: Values, context: z.RefinementCtx): void {
  const askFor = (name: string) =>
    context.addIssue({ code: 'custom', path: [name], message: `The grant ${grant} needs this` });
  if (grant === 'authorization-code' && !authorizeUrl) askFor('authorizeUrl');
  if (grant === 'client-credentials' && !clientSecret) askFor('clientSecret');
}

export function oauth2Client(values: Values): OAuthClient {
  const { grant, authorizeUrl = '', pkce, tokenUrl, clientId, clientSecret, scopes, clientAuthentication } = values;
  const parameters = Object.fromEntries(new URLSearchParams(values.parameters));
  const client = { tokenUrl, clientId, clientSecret, scopes, clientAuthentication, parameters };
  return grant === 'client-credentials' ? { grant, ...client } : { grant, authorizeUrl, pkce, ...client };
}

export const oauth2Guide = {
  steps: [
    "Register an app in the provider's developer settings, as a web application that can keep a secret.",
    'Give it the redirect address that this form shows, exactly as it is written. Client credentials need none.',
    "Copy the app's client ID and secret here, with the two addresses and the scopes from the provider's docs.",
    'Ask for a refresh token, or the connection will last only as long as its first token. Many providers want the scope offline_access for that.',
  ],
};

import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';

// The provider's own page would load a font from the internet.
const CONSENT_PAGE = '<!doctype html><link rel="icon" href="data:,"><form method="post"><button>Allow</button></form>';
const TEN_MINUTES = 600;

/**
 * A real OAuth 2 provider on loopback, which demands PKCE and rotates refresh tokens. A refresh token that comes twice
 * revokes its grant. Its API at /api takes the access tokens that are alive, and echoes them.
 */
export async function startOAuthServer(redirectUri) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const values = {
    baseUrl: `${issuer}/api`,
    authorizeUrl: `${issuer}/auth`,
    tokenUrl: `${issuer}/token`,
    clientId: 'runnel',
    clientSecret: 'a secret+for/tests',
    scopes: 'orders',
  };
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: values.clientId,
        client_secret: values.clientSecret,
        // A native client may come back to any port of this machine.
        application_type: 'native',
        redirect_uris: [redirectUri],
        grant_types: ['authorization_code', 'refresh_token', 'client_credentials'],
      },
    ],
    scopes: ['openid', 'offline_access', 'orders'],
    features: { devInteractions: { enabled: false }, clientCredentials: { enabled: true } },
    pkce: { required: () => true },
    issueRefreshToken: () => true,
    rotateRefreshToken: true,
    expiresWithSession: () => false,
    ttl: Object.fromEntries(
      ['AccessToken', 'ClientCredentials', 'Grant', 'Interaction', 'RefreshToken', 'Session'].map((name) => [
        name,
        TEN_MINUTES,
      ]),
    ),
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
  });

  const accessTokens = [];
  const grants = [];
  /** The grant type of each token request that succeeded. */
  const granted = [];
  provider.on('access_token.saved', (token) => accessTokens.push(token));
  provider.on('grant.success', ({ oidc }) => granted.push(oidc.params.grant_type));

  async function consent(request, response) {
    if (request.method === 'GET') return response.writeHead(200, { 'content-type': 'text/html' }).end(CONSENT_PAGE);
    const grant = new provider.Grant({ accountId: 'owner', clientId: values.clientId });
    grant.addOIDCScope(values.scopes);
    grants.push(grant);
    await provider.interactionFinished(request, response, {
      login: { accountId: 'owner' },
      consent: { grantId: await grant.save() },
    });
  }

  async function api({ headers }, response) {
    const given = headers.authorization?.replace('Bearer ', '') ?? '';
    const token = (await provider.AccessToken.find(given)) ?? (await provider.ClientCredentials.find(given));
    response.writeHead(token ? 200 : 401, { 'content-type': 'application/json' });
    response.end(JSON.stringify({ account: token?.accountId ?? null, saw: headers.authorization }));
  }

  const serve = provider.callback();
  server.on('request', (request, response) => {
    if (request.url.startsWith('/interaction/')) return consent(request, response);
    return request.url.startsWith('/api') ? api(request, response) : serve(request, response);
  });

  const endAccessTokens = () => Promise.all(accessTokens.splice(0).map((token) => token.destroy()));
  return {
    values,
    granted,
    endAccessTokens,
    async revoke() {
      await endAccessTokens();
      await Promise.all(grants.splice(0).map((grant) => grant.destroy()));
    },

    /** Does what a person in a browser would, from the consent page's address until they are sent back. */
    async allow(consentUrl) {
      const cookies = new Map();
      let url = new URL(consentUrl);
      for (let hop = 0; hop < 5 && url.origin === issuer; hop++) {
        const method = url.pathname.startsWith('/interaction/') ? 'POST' : 'GET';
        const cookie = [...cookies.values()].join('; ');
        const { headers } = await fetch(url, { method, headers: { cookie }, redirect: 'manual' });
        for (const line of headers.getSetCookie()) cookies.set(line.split('=')[0], line.split(';')[0]);
        url = new URL(headers.get('location'), issuer);
      }
      url.hostname = '127.0.0.1';
      return fetch(url);
    },

    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}

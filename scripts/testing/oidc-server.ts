import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';

const CLIENT = { client_id: 'runnel', client_secret: 'a-secret-for-tests' };
// The provider's own sign-in page would load a font from the internet.
const SIGN_IN_PAGE = `<!doctype html><link rel="icon" href="data:,">
<form method="post"><label>Company email <input name="email"></label><button>Enter</button></form>`;

/** A real OpenID Connect provider on loopback, which signs in whatever address is typed. */
export async function startOidcServer() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}`;

  async function signIn(provider, request, response) {
    if (request.method === 'GET') return response.writeHead(200, { 'content-type': 'text/html' }).end(SIGN_IN_PAGE);
    const accountId = new URLSearchParams(await text(request)).get('email');
    const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id });
    grant.addOIDCScope('openid email profile');
    await provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  }

  return {
    settings: {
      RUNNEL_OIDC_ISSUER: issuer,
      RUNNEL_OIDC_NAME: 'Company',
      RUNNEL_OIDC_CLIENT_ID: CLIENT.client_id,
      RUNNEL_OIDC_CLIENT_SECRET: CLIENT.client_secret,
    },

    /** The app's address is only known once it has started with the settings. */
    admit(appUrl) {
      const provider = new Provider(issuer, {
        clients: [{ ...CLIENT, redirect_uris: [`${appUrl}/api/auth/callback/oidc`] }],
        claims: { email: ['email', 'email_verified'], profile: ['name'] },
        features: { devInteractions: { enabled: false } },
        pkce: { required: () => true },
        ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
        findAccount: (_, email) => ({
          accountId: email,
          claims: () => ({ sub: email, email, email_verified: true, name: email.split('@')[0] }),
        }),
      });
      const serve = provider.callback();
      server.on('request', (request, response) =>
        request.url.startsWith('/interaction/') ? signIn(provider, request, response) : serve(request, response),
      );
    },

    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}

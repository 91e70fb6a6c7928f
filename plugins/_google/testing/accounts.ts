import { createHash, createPublicKey, generateKeyPairSync, randomUUID, verify } from 'node:crypto';

export const CLIENT = { clientId: '123-abc.apps.googleusercontent.com', clientSecret: 'GOCSPX-a-secret-for-tests' };

const refusal = (error, error_description, status = 400) => Response.json({ error, error_description }, { status });
const decodePart = (part) => JSON.parse(Buffer.from(part, 'base64url').toString());

const CONSENT_PAGE = `<!doctype html><link rel="icon" href="data:,"><title>Sign in</title>
<form method="post"><button>Allow</button></form>`;

/** Google's consent page and token endpoint. */
export function fakeAccounts() {
  const codes = new Map();
  const refreshTokens = new Map();
  const serviceAccounts = new Map();
  /** The scopes of each access token that is alive. */
  const accessTokens = new Map();

  function issue(scopes, refresh_token) {
    const access_token = `ya29.${randomUUID()}`;
    accessTokens.set(access_token, scopes);
    return { access_token, expires_in: 3599, scope: scopes.join(' '), token_type: 'Bearer', refresh_token };
  }

  /** Consents at the page's address, and gives the address that the person is sent back to. */
  function allow(consentUrl, { untick } = {}) {
    const asked = Object.fromEntries(new URL(consentUrl).searchParams);
    if (asked.client_id !== CLIENT.clientId || asked.response_type !== 'code' || !asked.scope)
      throw refusal('invalid_request', 'The request for consent is not valid');
    const code = `4/${randomUUID()}`;
    codes.set(code, { ...asked, scopes: asked.scope.split(' ').filter((scope) => !untick || !scope.endsWith(untick)) });
    return `${asked.redirect_uri}?${new URLSearchParams({ state: asked.state, code })}`;
  }

  function forCode(form) {
    const asked = codes.get(form.code);
    codes.delete(form.code);
    const challenge = createHash('sha256')
      .update(form.code_verifier ?? '')
      .digest('base64url');
    if (!asked || (asked.code_challenge && asked.code_challenge !== challenge))
      return refusal('invalid_grant', 'Bad Request');
    if (asked.redirect_uri !== form.redirect_uri) return refusal('redirect_uri_mismatch', 'Bad Request');
    const isOffline = asked.access_type === 'offline' && (asked.prompt === 'consent' || refreshTokens.size === 0);
    const refreshToken = isOffline ? `1//${randomUUID()}` : undefined;
    if (refreshToken) refreshTokens.set(refreshToken, asked.scopes);
    return issue(asked.scopes, refreshToken);
  }

  function forAssertion(assertion, tokenUrl) {
    const [header, claims, signature] = assertion.split('.');
    const { iss, aud, iat, exp, scope, sub } = decodePart(claims);
    const account = serviceAccounts.get(iss);
    const signed = Buffer.from(`${header}.${claims}`);
    if (
      !account ||
      !verify('RSA-SHA256', signed, createPublicKey(account.publicKey), Buffer.from(signature, 'base64url'))
    )
      return refusal('invalid_grant', 'Invalid JWT Signature.');
    if (aud !== tokenUrl || !scope || !(exp - iat <= 3600)) return refusal('invalid_grant', 'Invalid JWT');
    if (sub && !account.isDelegated)
      return refusal('unauthorized_client', 'Client is unauthorized to retrieve access tokens using this method', 401);
    return issue(scope.split(' '));
  }

  function token({ url, text }) {
    const form = Object.fromEntries(new URLSearchParams(text));
    if (form.grant_type === 'urn:ietf:params:oauth:grant-type:jwt-bearer')
      return forAssertion(form.assertion, url.href);
    if (form.client_id !== CLIENT.clientId || form.client_secret !== CLIENT.clientSecret)
      return refusal('invalid_client', 'Unauthorized', 401);
    if (form.grant_type === 'authorization_code') return forCode(form);
    const scopes = form.grant_type === 'refresh_token' && refreshTokens.get(form.refresh_token);
    return scopes ? issue(scopes) : refusal('invalid_grant', 'Token has been expired or revoked.');
  }

  return {
    accessTokens,
    allow,
    routes: {
      'GET /o/oauth2/v2/auth': () => new Response(CONSENT_PAGE, { headers: { 'content-type': 'text/html' } }),
      'POST /o/oauth2/v2/auth': ({ url }) => new Response(null, { status: 303, headers: { location: allow(url) } }),
      'POST /token': token,
    },

    revoke() {
      accessTokens.clear();
      refreshTokens.clear();
    },

    /** Gives the text of a new service account's key file. */
    addServiceAccount({ isDelegated = false } = {}) {
      const { privateKey, publicKey } = generateKeyPairSync('rsa', {
        modulusLength: 2048,
        privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
        publicKeyEncoding: { type: 'spki', format: 'pem' },
      });
      const client_email = `robot-${serviceAccounts.size}@project.iam.gserviceaccount.com`;
      serviceAccounts.set(client_email, { publicKey, isDelegated });
      const file = { type: 'service_account', private_key_id: 'key-1', private_key: privateKey, client_email };
      return JSON.stringify(file, null, 2);
    },
  };
}

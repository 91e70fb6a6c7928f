import * as oauth from 'oauth4webapi';
import { ActionError } from './errors.ts';
import type { Http } from './http.ts';
import type { AuthorizationCodeClient, JwtBearerClient, OAuthClient } from './oauth-client.ts';
import { readTokenAnswer, type TokenAnswer } from './oauth-token-answer.ts';
import { secretPattern, toBase64 } from './secrets.ts';

// The messages of OAuth 2. It stores nothing, so the engine and exported code both use it. Import it on demand.

const JWT_BEARER = 'urn:ietf:params:oauth:grant-type:jwt-bearer';
const SECRET_PARAMETERS = ['code', 'code_verifier', 'refresh_token', 'assertion'];

/** What has to be kept from sending someone to the consent page until they come back. */
export interface Consent {
  state: string;
  verifier: string;
  redirectUri: string;
}

function clientAuthentication(client: OAuthClient): oauth.ClientAuth {
  // The assertion says who is asking.
  if (client.grant === 'jwt-bearer') return () => undefined;
  const { clientId, clientSecret, clientAuthentication: method = 'body' } = client;
  if (!clientSecret) return oauth.None();
  if (method === 'body') return oauth.ClientSecretPost(clientSecret);
  if (method === 'basic-encoded') return oauth.ClientSecretBasic(clientSecret);
  return (_server, _client, _body, headers) =>
    headers.set('authorization', `Basic ${toBase64(`${clientId}:${clientSecret}`)}`);
}

async function requestTokens(
  http: Http,
  client: OAuthClient,
  grantType: string,
  parameters: Record<string, string>,
): Promise<TokenAnswer> {
  const registered = client.grant === 'jwt-bearer' ? undefined : client;
  const send = (url: string, { headers, body }: oauth.CustomFetchOptions<'POST', URLSearchParams>) => {
    const sendsJson = registered?.sendsJson;
    return http.send({
      url,
      headers: { ...headers, 'user-agent': undefined, ...(sendsJson && { 'content-type': 'application/json' }) },
      body: sendsJson ? JSON.stringify(Object.fromEntries(body)) : body.toString(),
      followRedirects: false,
      accept: () => true,
    });
  };
  const response = await oauth.genericTokenEndpointRequest(
    { issuer: client.tokenUrl, token_endpoint: client.tokenUrl },
    { client_id: client.grant === 'jwt-bearer' ? client.issuer : client.clientId },
    clientAuthentication(client),
    grantType,
    parameters,
    // Which addresses may be called is for `http` to say.
    { [oauth.customFetch]: send, [oauth.allowInsecureRequests]: true },
  );
  const sent = [registered?.clientSecret, ...SECRET_PARAMETERS.map((name) => parameters[name])];
  const pattern = secretPattern(sent.filter((secret) => secret !== undefined));
  const mask = (text: string) => (pattern ? text.replace(pattern, '[secret]') : text);
  return readTokenAnswer(http, response, new URL(client.tokenUrl).host, mask);
}

async function signAssertion({ issuer, subject, scopes, tokenUrl, privateKey, keyId }: JwtBearerClient) {
  const { importPKCS8, SignJWT } = await import('jose');
  const key = await importPKCS8(privateKey, 'RS256').catch((cause: unknown) => {
    throw new ActionError('The private key is damaged, or is not an RSA key. Make a new one', { cause });
  });
  return new SignJWT({ scope: scopes, sub: subject })
    .setProtectedHeader({ alg: 'RS256', typ: 'JWT', kid: keyId })
    .setIssuer(issuer)
    .setAudience(tokenUrl)
    .setIssuedAt()
    .setExpirationTime('30m')
    .sign(key);
}

/** Gives the address of the provider's consent page. */
export async function beginConsent(client: AuthorizationCodeClient, redirectUri: string) {
  const consent: Consent = {
    state: oauth.generateRandomState(),
    verifier: oauth.generateRandomCodeVerifier(),
    redirectUri,
  };
  const challenge = client.pkce !== false && {
    code_challenge: await oauth.calculatePKCECodeChallenge(consent.verifier),
    code_challenge_method: 'S256',
  };
  const query = {
    ...client.parameters,
    response_type: 'code',
    client_id: client.clientId,
    redirect_uri: redirectUri,
    state: consent.state,
    ...(client.scopes && { scope: client.scopes }),
    ...challenge,
  };
  const url = new URL(client.authorizeUrl);
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  return { url: url.href, consent };
}

/** Trades the code that the provider sent back for tokens. */
export async function finishConsent(
  http: Http,
  client: AuthorizationCodeClient,
  { verifier, redirectUri }: Consent,
  code: string,
): Promise<TokenAnswer> {
  const answer = await requestTokens(http, client, 'authorization_code', {
    code,
    redirect_uri: redirectUri,
    ...(client.pkce !== false && { code_verifier: verifier }),
  });
  const missing = client.requiredScopes?.filter((scope) => answer.scopes && !answer.scopes.includes(scope)) ?? [];
  if (missing.length > 0)
    throw new ActionError(`Some of the access was not granted: ${missing.join(', ')}. Tick every box when you consent`);
  return answer;
}

/** Gets a new access token, with nobody present. */
export async function renewTokens(http: Http, client: OAuthClient, refreshToken = ''): Promise<TokenAnswer> {
  if (client.grant === 'jwt-bearer')
    return requestTokens(http, client, JWT_BEARER, { assertion: await signAssertion(client) });
  if (client.grant === 'client-credentials') {
    const parameters = { ...client.parameters, ...(client.scopes && { scope: client.scopes }) };
    return requestTokens(http, client, 'client_credentials', parameters);
  }
  const answer = await requestTokens(http, client, 'refresh_token', { refresh_token: refreshToken });
  // A provider that does not rotate sends none, and the old one still holds.
  return { ...answer, refreshToken: answer.refreshToken ?? refreshToken };
}

import { expect, test } from 'vitest';
import { defineOAuthConnection } from './index.ts';
import { beginConsent, finishConsent, renewTokens } from './oauth-protocol.ts';
import { GrantRefused } from './oauth-token-answer.ts';
import { connectionContext, reply } from './testing/kit.ts';

const addresses = {
  baseUrl: 'https://api.acme.test',
  authorizeUrl: 'https://acme.test/authorize',
  tokenUrl: 'https://acme.test/token',
};

function clientWith(quirks) {
  const type = defineOAuthConnection({ type: 'acme', label: 'Acme', ...addresses, ...quirks });
  return type.oauth(type.fields.parse({ clientId: 'my-app', clientSecret: 'a_secret.1' }));
}

async function refreshWith(answer, quirks) {
  const { calls, context } = connectionContext(undefined, { answer });
  return { calls, tokens: await renewTokens(context.http, clientWith(quirks), 'old-refresh') };
}

test.each([
  ['a type of its own and a null', { access_token: 'new', token_type: 'bot', refresh_token: null }, 'old-refresh'],
  ['an ID token and no type', { access_token: 'new', id_token: 'x.y.z', refresh_token: 'next' }, 'next'],
  ['a form', new Response('access_token=new&refresh_token=next&scope=a%2Cb'), 'next'],
])('an answer with %s is read', async (_, answer, refreshToken) => {
  expect((await refreshWith(answer)).tokens).toMatchObject({ accessToken: 'new', refreshToken, renewAt: undefined });
});

test('a lifetime may come as text', async () => {
  const before = Date.now();
  const { renewAt } = (await refreshWith({ access_token: 'new', expires_in: '3600' })).tokens;
  expect(renewAt).toBeGreaterThanOrEqual(before + 3_540_000);
  expect(renewAt).toBeLessThanOrEqual(Date.now() + 3_540_000);
});

test.each([
  [{ error: 'bad_refresh_token', error_description: 'It has expired' }, /200: bad_refresh_token: It has/, true, false],
  [reply(400, { status: 'BAD_REFRESH_TOKEN', message: 'old-refresh is unknown' }), /\[secret\] is/, true, false],
  [reply(400, { error: 'temporarily_unavailable' }), /temporarily/, false, true],
  [reply(500, { error: 'invalid_grant' }), /500/, false, true],
  [new Response(null, { status: 302, headers: { location: 'https://other.test' } }), /302/, false, false],
  [{ access_token: 'two\nlines' }, /gave no access token/, false, false],
])('failure %# says why, and whether the grant is gone', async (answer, message, isGone, retry) => {
  const error = await refreshWith(answer).catch((thrown) => thrown);
  expect(error).toMatchObject({ message: expect.stringMatching(message), retry });
  expect(error instanceof GrantRefused).toBe(isGone);
});

test.each([
  ['basic', 'my-app:a_secret.1'],
  ['basic-encoded', 'my%2Dapp:a%5Fsecret%2E1'],
])('%s authentication keeps the secret out of the body', async (clientAuthentication, pair) => {
  const [call] = (await refreshWith({ access_token: 'new' }, { clientAuthentication })).calls;
  expect(call.headers.authorization).toBe(`Basic ${btoa(pair)}`);
  expect(call.body).toEqual({ grant_type: 'refresh_token', refresh_token: 'old-refresh' });
});

test('a provider may want JSON, parameters of its own and no PKCE', async () => {
  const client = clientWith({
    clientAuthentication: 'basic',
    sendsJson: true,
    pkce: false,
    parameters: { owner: 'u' },
  });
  const { url, consent } = await beginConsent(client, 'https://runnel.test/back');
  expect([...new URL(url).searchParams.keys()]).toEqual([
    'owner',
    'response_type',
    'client_id',
    'redirect_uri',
    'state',
  ]);

  const { calls, context } = connectionContext(undefined, { answer: { access_token: 'new' } });
  await finishConsent(context.http, client, consent, 'the-code');
  expect(calls[0].headers['content-type']).toBe('application/json');
  expect(calls[0].body).toEqual({
    grant_type: 'authorization_code',
    code: 'the-code',
    redirect_uri: 'https://runnel.test/back',
  });
});

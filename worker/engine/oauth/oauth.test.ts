import { runDurableObjectAlarm } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { makeUser } from '../../testing/accounts.ts';
import { api, connect, listAll, ORIGIN, ok, outputOf, run, send, stepsOf } from '../../testing/app.ts';
import { node, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';
import { useSettings } from '../../testing/settings.ts';

const CLIENT_SECRET = 'client-secret-canary';
const refusal = (error, status = 400, more = {}) => Response.json({ error, ...more }, { status });

/** Demands PKCE, and revokes the whole grant when a refresh token comes twice. Its API takes the newest token alone. */
function fakeProvider({ rotates = true, lifetime = 3600, givesRefreshToken = true } = {}) {
  const state = { issued: 0, live: false, revoked: false, refreshToken: undefined, tokenAnswer: undefined };
  const service = fakeService(({ url, headers, text }) => {
    if (url.pathname !== '/token')
      return state.live && headers.authorization === `Bearer access-canary-${state.issued}`
        ? { saw: headers.authorization, body: text }
        : 401;
    const form = new URLSearchParams(text);
    if (state.tokenAnswer) return state.tokenAnswer(form);
    if (form.get('client_secret') !== CLIENT_SECRET) return refusal('invalid_client', 401);
    const grant = form.get('grant_type');
    const challenge = createHash('sha256')
      .update(form.get('code_verifier') ?? '')
      .digest('base64url');
    if (grant === 'authorization_code') state.revoked = challenge !== state.challenge;
    if (grant === 'refresh_token') state.revoked ||= form.get('refresh_token') !== state.refreshToken;
    if (state.revoked) return refusal('invalid_grant');
    Object.assign(state, { issued: state.issued + 1, live: true });
    const refresh_token =
      givesRefreshToken && (rotates || grant !== 'refresh_token') ? `refresh-canary-${state.issued}` : undefined;
    state.refreshToken = refresh_token ?? state.refreshToken;
    return { access_token: `access-canary-${state.issued}`, refresh_token, expires_in: lifetime };
  });
  const values = {
    baseUrl: service.url,
    authorizeUrl: `${service.url}/authorize?tenant=7`,
    tokenUrl: `${service.url}/token`,
    clientId: 'runnel',
    clientSecret: CLIENT_SECRET,
    scopes: 'read write',
  };

  /** Gives the address that the provider would send the person back to. */
  async function begin(name, headers) {
    const asked = new URL((await ok('POST', `/connections/${name}/authorize`, {}, headers)).url).searchParams;
    state.challenge = asked.get('code_challenge');
    return `${asked.get('redirect_uri')}?code=the-code&state=${asked.get('state')}`;
  }
  async function connected() {
    const name = await connect('oauth2', values);
    expect((await send(await begin(name))).status).toBe(200);
    return name;
  }
  const tokenCalls = () => service.calls.filter(({ url }) => url.pathname === '/token').length;
  return { service, state, values, begin, connected, tokenCalls };
}

const request = (connection, config = { url: '/me' }, attempts = 1) =>
  workflow({ a: node('http/request', config, { connection, retry: { attempts, delay: '1ms' } }) }, 'start -> a', {
    output: '{{ steps.a.body }}',
  });
const read = (name) => ok('GET', `/connections/${name}`);
const rowOf = (name) => env.DB.prepare('select * from connections where name = ?').bind(name).first();
const fireAlarm = async (name) => runDurableObjectAlarm(env.OAUTH_GRANTS.getByName((await rowOf(name)).grant_id));

describe('consent', () => {
  test('makes a connection ready, and its tokens show nowhere', async () => {
    const provider = fakeProvider();
    const name = await connect('oauth2', { ...provider.values, parameters: 'prompt=consent&state=mine' });
    expect(await read(name)).toMatchObject({ status: 'needs-authorization' });
    expect((await run(request(name))).error.message).toMatch(/needs authorization. It has not been connected yet/);

    const { url } = await ok('POST', `/connections/${name}/authorize`);
    expect(Object.fromEntries(new URL(url).searchParams)).toEqual({
      tenant: '7',
      prompt: 'consent',
      response_type: 'code',
      client_id: 'runnel',
      redirect_uri: `${ORIGIN}/api/oauth/callback`,
      scope: 'read write',
      state: expect.stringMatching(/^[\w-]{43}$/),
      code_challenge: expect.stringMatching(/^[\w-]{43}$/),
      code_challenge_method: 'S256',
    });
    await send(await provider.begin(name));
    const finished = await run(request(name));
    expect(finished.output.saw).toBe('Bearer [secret]');
    expect((await read(name)).status).toBe('ready');
    expect(JSON.stringify([await read(name), await rowOf(name), await stepsOf(finished)])).not.toContain('canary');
    expect(await listAll('/audit')).toContainEqual(
      expect.objectContaining({ action: 'connection.authorized', target: name }),
    );
  });

  test('is taken once, in time, and from the session that began it', async () => {
    const provider = fakeProvider();
    const [name, user, other] = [await connect('oauth2', provider.values), await makeUser(), await makeUser()];
    const late = await provider.begin(name);
    await env.DB.prepare('update connection_consents set expires_at = 1 where name = ?').bind(name).run();
    expect((await send(late)).text).toContain('has expired');

    const back = await provider.begin(name, user.headers);
    const statusAs = async (headers) => (await send(back, { headers })).status;
    expect([await statusAs({}), await statusAs(other.headers), provider.tokenCalls()]).toEqual([403, 403, 0]);
    const statuses = await Promise.all([statusAs(user.headers), statusAs(user.headers)]);
    expect([statuses.sort(), provider.tokenCalls()]).toEqual([[200, 400], 1]);
  });

  test('that is refused says why, as text, and leaves the earlier one working', async () => {
    const provider = fakeProvider();
    const name = await provider.connected();
    const back = (await provider.begin(name)).replace('code=the-code', 'error=access_denied&error_description=<b>No');
    expect((await send(back)).text).toContain('access_denied: &lt;b&gt;No');
    expect((await outputOf(request(name))).saw).toBe('Bearer [secret]');
  });

  test('ends with a change that could send tokens somewhere new, and not with a new secret', async () => {
    const provider = fakeProvider();
    const name = await provider.connected();
    const change = (values) => ok('PUT', `/connections/${name}`, { values: { ...provider.values, ...values } });
    expect((await change({ clientSecret: 'a-newer-secret', testPath: '/me' })).status).toBe('ready');
    expect(await ok('POST', `/connections/${name}/test`)).toMatchObject({ ok: true });

    const elsewhere = fakeService();
    const moved = { ...provider.values, baseUrl: elsewhere.url };
    expect((await ok('POST', `/connections/${name}/test`, { values: moved })).message).toMatch(/no tokens yet/);
    const begunBefore = await provider.begin(name);
    expect((await change(moved)).status).toBe('needs-authorization');
    expect((await send(begunBefore)).text).toContain('has just been changed');
    expect([(await run(request(name))).status, elsewhere.calls]).toEqual(['failed', []]);
  });
});

describe('a token', () => {
  test('is refreshed once for ten runs, which all send their request again', async () => {
    const provider = fakeProvider();
    const name = await provider.connected();
    for (const refreshes of [1, 2]) {
      provider.state.live = false;
      const post = () => outputOf(request(name, { url: '/orders', method: 'POST', body: 'one order' }));
      const outputs = await Promise.all(Array.from({ length: 10 }, post));
      expect(outputs).toEqual(Array(10).fill({ saw: 'Bearer [secret]', body: 'one order' }));
      expect(provider.tokenCalls()).toBe(1 + refreshes);
    }
  });

  test('is refreshed before use when it has expired, with a refresh token that does not rotate', async () => {
    const provider = fakeProvider({ rotates: false, lifetime: 0.000001 });
    const name = await provider.connected();
    await outputOf(request(name));
    await outputOf(request(name));
    expect(provider.service.calls.map(({ url }) => url.pathname).join('')).toBe('/token/token/me/token/me');
  });

  test('is not used until D1 has its refresh token, which is kept meanwhile', async () => {
    const provider = fakeProvider();
    const name = await provider.connected();
    provider.state.live = false;
    await env.DB.exec(
      `create trigger refuse_tokens before update on connections when new.name = '${name}' begin select raise(fail, 'full'); end`,
    );
    const failed = await run(request(name)).finally(() => env.DB.exec('drop trigger refuse_tokens'));
    expect(failed.error.message).toMatch(/could not be renewed/);
    expect(provider.service.calls.map(({ headers }) => headers.authorization)).not.toContain('Bearer access-canary-2');

    await outputOf(request(name));
    expect(provider.tokenCalls()).toBe(2);
  });

  test('that was revoked turns the connection to needs-authorization, until a new consent', async () => {
    const provider = fakeProvider();
    const name = await provider.connected();
    Object.assign(provider.state, { live: false, revoked: true });
    for (let count = 0; count < 2; count++)
      expect((await run(request(name, undefined, 3))).error.message).toMatch(/needs authorization.*invalid_grant/);
    expect(provider.tokenCalls()).toBe(2);
    expect(await read(name)).toMatchObject({
      status: 'needs-authorization',
      statusReason: expect.stringContaining('revoked'),
    });
    await send(await provider.begin(name));
    await outputOf(request(name));
    expect((await read(name)).status).toBe('ready');
  });

  test.each([
    ['an outage', () => refusal('down', 503), 2],
    ['a wrong client secret', (form) => refusal('invalid_client', 401, { error_description: `${form}` }), 1],
  ])('outlasts %s at the provider', async (_, tokenAnswer, tries) => {
    const provider = fakeProvider();
    const name = await provider.connected();
    Object.assign(provider.state, { live: false, tokenAnswer });
    const { error } = await run(request(name, undefined, 2));
    expect(error.message).toMatch(/gave no access token/);
    expect(error.message).not.toContain('canary');
    expect([provider.tokenCalls(), (await read(name)).status]).toEqual([1 + tries, 'ready']);
    provider.state.tokenAnswer = undefined;
    await outputOf(request(name));
  });

  test('that dies with no refresh token asks for a new consent', async () => {
    const provider = fakeProvider({ givesRefreshToken: false });
    const name = await provider.connected();
    provider.state.live = false;
    expect((await run(request(name))).error.message).toMatch(/gave no refresh token/);
    expect((await read(name)).status).toBe('needs-authorization');
  });

  test('that lies idle is refreshed, for as long as its connection is there', async () => {
    const provider = fakeProvider();
    const name = await provider.connected();
    await fireAlarm(name);
    await outputOf(request(name));
    expect(provider.tokenCalls()).toBe(2);

    const object = env.OAUTH_GRANTS.getByName((await rowOf(name)).grant_id);
    await ok('DELETE', `/connections/${name}`);
    const alarms = [await runDurableObjectAlarm(object), await runDurableObjectAlarm(object)];
    expect([alarms, provider.tokenCalls()]).toEqual([[true, false], 2]);
  });

  test('moves to a new encryption key with the secrets', async () => {
    const provider = fakeProvider();
    const name = await provider.connected();
    const old = env.RUNNEL_ENCRYPTION_KEY;
    async function rotateTo(keyring) {
      env.RUNNEL_ENCRYPTION_KEY = keyring;
      await expect.poll(async () => (await ok('POST', '/encryption/rotate')).remaining).toBe(0);
    }
    useSettings({ RUNNEL_ENCRYPTION_KEY: `newer,${old}` });
    // This puts the secrets under the new key, and leaves the tokens under the old.
    await ok('PUT', `/connections/${name}`, { values: provider.values });
    try {
      await rotateTo(`newer,${old}`);
      env.RUNNEL_ENCRYPTION_KEY = 'newer';
      await outputOf(request(name));
      expect(provider.tokenCalls()).toBe(1);
    } finally {
      await rotateTo(`${old},newer`);
    }
  });

  test('does not follow a redirect to another origin', async () => {
    const provider = fakeProvider();
    const name = await provider.connected();
    const elsewhere = fakeService();
    provider.service.answer = () => Response.redirect(`${elsewhere.url}/?page=2&token=access-canary-1`);
    await outputOf(request(name));
    expect(elsewhere.calls.map(({ url, headers }) => [url.search, headers.authorization])).toEqual([
      ['?page=2', undefined],
    ]);
  });
});

test('client credentials need no consent, and runs share one token', async () => {
  const provider = fakeProvider();
  const values = { ...provider.values, grant: 'client-credentials', authorizeUrl: undefined };
  const tryOut = (more) => ok('POST', '/connection-types/oauth2/test', { values: { ...values, ...more } });
  expect(await tryOut()).toMatchObject({ ok: true });
  expect((await tryOut({ clientSecret: 'a-wrong-one' })).message).toMatch(/401: invalid_client/);

  const name = await connect('oauth2', values);
  expect((await read(name)).status).toBe('ready');
  expect((await api('POST', `/connections/${name}/authorize`)).status).toBe(422);
  await Promise.all([1, 2, 3].map(() => outputOf(request(name))));
  expect(provider.tokenCalls()).toBe(3);
});

test.each([
  [{ authorizeUrl: undefined }, 'authorizeUrl'],
  [{ authorizeUrl: 'javascript:alert(1)' }, 'authorizeUrl'],
  [{ grant: 'client-credentials', clientSecret: undefined }, 'clientSecret'],
])('the values %o are refused', async (wrong, field) => {
  const values = { ...fakeProvider().values, ...wrong };
  const { json } = await api('POST', '/connections', { name: 'refused', type: 'oauth2', values });
  expect(json.error.issues).toMatchObject([{ field }]);
});

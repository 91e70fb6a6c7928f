import { createExecutionContext } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { afterEach, expect, test } from 'vitest';
import { app } from '../api/app.ts';
import { addMember, makeUser, makeWorkspace } from '../testing/accounts.ts';
import { api, ORIGIN, ok, send, tick } from '../testing/app.ts';
import { set, workflow } from '../testing/documents.ts';
import { fakeService } from '../testing/service.ts';
import { limits } from '../workflow/limits.ts';
import { createAuth } from './better-auth.ts';
import { OPEN_ENDPOINTS } from './endpoints.ts';

const PASSWORD = 'a long password';
const newEmail = () => `${crypto.randomUUID()}@example.com`;
const newAddress = () => `10.${crypto.getRandomValues(new Uint8Array(3)).join('.')}`;
const visitor = (more) => ({ origin: ORIGIN, 'cf-connecting-ip': newAddress(), ...more });
const tokenOf = ({ url }) => new URL(url).hash.slice(1);
const signIn = (email, password, headers = visitor()) =>
  api('POST', '/auth/sign-in/email', { email, password }, headers);
const signUp = (account, headers = visitor()) =>
  api('POST', '/auth/sign-up/email', { name: 'New', password: PASSWORD, ...account }, headers);
const setRule = (signUp) => ok('PUT', '/sign-up-rule', { signUp });
const sessionOf = (headers) => ok('GET', '/session', undefined, headers);
const useReset = (link, password = PASSWORD) => api('POST', '/reset-links/use', { token: tokenOf(link), password }, {});

function browserAfter({ headers }) {
  const cookies = headers.getSetCookie().map((cookie) => cookie.split(';')[0]);
  return visitor({ cookie: cookies.join('; ') });
}

const sendWith = (settings, path, init) =>
  app.fetch(new Request(`${ORIGIN}${path}`, init), { ...env, ...settings }, createExecutionContext());

afterEach(() => setRule('invitation'));

test('an invitation admits its own address, once', async () => {
  const owner = await makeWorkspace();
  const email = newEmail();
  const invitation = tokenOf(
    await ok('POST', '/invitations', { email: ` ${email.toUpperCase()}`, role: 'viewer' }, owner.headers),
  );
  const accept = (headers) => api('POST', '/invitations/accept', { token: invitation }, headers);

  // A closed instance answers alike for an address that has an account and one that has none.
  expect((await signUp({ email })).json).toEqual((await signUp({ email: owner.email })).json);
  expect((await signUp({ email })).status).toBe(403);
  expect((await signUp({ email: newEmail(), invitation })).status).toBe(403);
  expect((await accept((await makeUser()).headers)).status).toBe(403);

  const newcomer = browserAfter(await signUp({ email, invitation }));
  expect((await api('GET', '/workflows', undefined, newcomer)).status).toBe(403);
  const accepted = await Promise.all([accept(newcomer), accept(newcomer)]);
  expect(accepted.map(({ status }) => status).sort()).toEqual([200, 404]);
  expect((await sessionOf(newcomer)).workspace).toMatchObject({ id: owner.workspaceId, role: 'viewer' });
  expect((await api('POST', '/workspaces', { name: 'Mine' }, newcomer)).status).toBe(403);
});

test('an invitation ends when it is revoked, expires, or its maker stops being an owner', async () => {
  const owner = await makeWorkspace();
  const other = await makeUser({ role: 'owner', workspaceId: owner.workspaceId });
  const invite = ({ headers }) => ok('POST', '/invitations', { email: newEmail(), role: 'owner' }, headers);
  const made = [await invite(owner), await invite(owner), await invite(other), await invite(owner)];
  await ok('DELETE', `/invitations/${made[0].id}`, undefined, owner.headers);
  await env.DB.prepare('update invitations set expires_at = 1 where id = ?').bind(made[1].id).run();
  await ok('PATCH', `/members/${other.id}`, { role: 'editor' }, owner.headers);
  const answers = await Promise.all(made.map((link) => api('POST', '/invitations/read', { token: tokenOf(link) }, {})));
  expect(answers.map(({ status }) => status)).toEqual([404, 404, 404, 200]);
  expect(JSON.stringify(await env.DB.prepare('select * from invitations').all())).not.toContain(tokenOf(made[3]));
});

test("open sign-up gives a workspace of one's own, and only the first workspace's owners open it", async () => {
  expect((await api('PUT', '/sign-up-rule', { signUp: 'open' }, (await makeWorkspace()).headers)).status).toBe(403);
  await setRule('open');
  const browser = browserAfter(await signUp({ email: newEmail() }));
  expect((await sessionOf(browser)).workspaces).toEqual([]);
  const { id } = await ok('POST', '/workspaces', { name: 'Mine' }, browser);
  expect((await sessionOf(browser)).workspace).toEqual({ id, name: 'Mine', role: 'owner' });
  expect((await api('PUT', '/session/workspace', { id: 'main' }, browser)).status).toBe(404);
  expect((await api('POST', '/auth/sign-in/anonymous', {}, visitor())).status).toBe(403);
});

test("a guest's drafts are bounded, and follow them into an account", async () => {
  await setRule('guests');
  const guest = browserAfter(await api('POST', '/auth/sign-in/anonymous', {}, visitor()));
  const create = (headers) => api('POST', '/workflows', workflow({ a: set(1) }, 'start -> a'), headers);
  const { id } = (await create(guest)).json;
  for (let count = 1; count < limits.guestWorkflows; count++) await create(guest);
  expect((await create(guest)).json.error.message).toMatch(/guest can keep 10 workflows/);
  expect((await api('POST', `/workflows/${id}/runs`, {}, guest)).json.error.message).toMatch(/Sign up first/);
  expect((await api('POST', '/workspaces', { name: 'More' }, guest)).status).toBe(403);

  const member = browserAfter(await signUp({ email: newEmail() }, guest));
  expect((await ok('POST', `/workflows/${id}/runs?wait=100`, {}, member)).status).toBe('succeeded');
  expect((await create(member)).status).toBe(201);
  expect((await api('GET', '/workflows', undefined, guest)).status).toBe(401);
});

test('a guest who never signs up is cleared, with their drafts', async () => {
  await setRule('guests');
  const enter = async () => browserAfter(await api('POST', '/auth/sign-in/anonymous', {}, visitor()));
  const [old, recent] = [await enter(), await enter()];
  const { id } = await ok('POST', '/workflows', { nodes: [] }, old);
  const { user } = await sessionOf(old);
  await env.DB.batch([
    env.DB.prepare('update users set created_at = 1 where id = ?').bind(user.id),
    env.DB.prepare('update members set created_at = 1 where user_id = ?').bind(user.id),
  ]);
  await tick('2020-01-01T00:17:00Z');
  expect((await sessionOf(old)).user).toBeNull();
  expect(await env.DB.prepare('select id from workflows where id = ?').bind(id).first()).toBeNull();
  expect((await sessionOf(recent)).workspace.role).toBe('guest');
});

test('a reset link works once and ends other sessions, as a change of password does', async () => {
  const owner = await makeWorkspace();
  const member = await makeUser({ workspaceId: owner.workspaceId });
  const link = await ok('POST', '/reset-links', { email: member.email }, owner.headers);
  expect((await useReset(link, 'short')).status).toBe(400);
  expect((await useReset(link)).json).toEqual({ email: member.email });
  expect((await useReset(link, 'another password')).status).toBe(404);
  expect((await sessionOf(member.headers)).user).toBeNull();

  const [here, elsewhere] = [
    browserAfter(await signIn(member.email, PASSWORD)),
    browserAfter(await signIn(member.email, PASSWORD)),
  ];
  const change = (currentPassword) =>
    api('POST', '/auth/change-password', { currentPassword, newPassword: 'a newer password' }, here);
  expect((await change('a wrong guess')).status).toBe(400);
  expect((await sessionOf(browserAfter(await change(PASSWORD)))).user.id).toBe(member.id);
  expect((await sessionOf(elsewhere)).user).toBeNull();
  expect((await signIn(member.email, PASSWORD)).status).toBe(401);
});

test('an owner cannot reset an account that has rights in a workspace of another, though the admin key can', async () => {
  const [owner, stranger] = [await makeWorkspace(), await makeWorkspace()];
  const member = await makeUser({ workspaceId: owner.workspaceId });
  const askFor = ({ email }) => api('POST', '/reset-links', { email }, owner.headers);
  expect((await askFor(stranger)).status).toBe(404);

  const madeEarlier = (await askFor(member)).json;
  await addMember(member, stranger.workspaceId, 'viewer');
  expect((await askFor(member)).status).toBe(403);
  expect((await useReset(madeEarlier)).status).toBe(404);
  expect((await useReset(await ok('POST', '/reset-links', { email: member.email }))).status).toBe(200);
});

test('guesses at one account are limited, from however many addresses at once', async () => {
  const { email } = await makeUser();
  await useReset(await ok('POST', '/reset-links', { email }));
  expect((await signIn(email, PASSWORD)).status).toBe(200);
  const guesses = Array.from({ length: limits.failedSignInsPerAccount + 2 }, (_, index) =>
    signIn(index % 2 ? email : ` ${email.toUpperCase()}`, 'a wrong guess'),
  );
  const statuses = (await Promise.all(guesses)).map(({ status }) => status).sort();
  expect(statuses).toEqual([...Array(limits.failedSignInsPerAccount).fill(401), 429, 429]);
  expect((await signIn(email, PASSWORD)).json.error.message).toMatch(/Try again in \d+ min/);

  await env.DB.prepare('update attempts set ends_at = 1 where key = ?').bind(`account ${email}`).run();
  expect((await signIn(email, PASSWORD)).status).toBe(200);
});

test('guesses from one address are limited, and locally a header does not make another address', async () => {
  const exhaust = (address) =>
    env.DB.prepare('insert or replace into attempts values (?, ?, ?)')
      .bind(`password ${address}`, limits.failedSignInsPerAddress - 1, Date.now() + limits.attemptWindowMs)
      .run();
  const from = visitor();
  await exhaust(from['cf-connecting-ip']);
  expect((await signIn(newEmail(), PASSWORD, from)).status).toBe(401);
  expect((await signIn(newEmail(), PASSWORD, from)).status).toBe(429);

  await exhaust('local');
  const locally = () =>
    sendWith({ RUNNEL_LOCAL: 'true' }, '/api/auth/sign-in/email', {
      method: 'POST',
      headers: visitor({ 'x-forwarded-for': newAddress() }),
      body: JSON.stringify({ email: newEmail(), password: PASSWORD }),
    });
  expect([(await locally()).status, (await locally()).status]).toEqual([401, 429]);
});

test('new guests from one address are limited', async () => {
  await setRule('guests');
  const from = visitor();
  const statuses = [];
  for (let count = 0; count <= limits.signUpsPerAddress; count++)
    statuses.push((await api('POST', '/auth/sign-in/anonymous', {}, from)).status);
  expect(statuses).toEqual([...Array(limits.signUpsPerAddress).fill(200), 429]);
});

test("none of better-auth's other endpoints can be reached, even by an owner", async () => {
  const { headers } = await makeWorkspace();
  const closed = Object.values(createAuth(env, ORIGIN).api)
    .filter(({ path }) => path)
    .flatMap(({ path, options }) => [options.method].flat().map((method) => `${method} ${path}`))
    .filter((endpoint) => !OPEN_ENDPOINTS[endpoint]);
  expect(closed).toEqual(expect.arrayContaining(['POST /api-key/create', 'POST /organization/update-member-role']));
  for (const endpoint of closed) {
    const [method, path] = endpoint.split(' ');
    const { status, json } = await api(method, `/auth${path}`, method === 'POST' ? {} : undefined, headers);
    expect([status, json?.error.code ?? 'not_found'], endpoint).toEqual([404, 'not_found']);
  }
  expect(Object.keys(OPEN_ENDPOINTS).filter((endpoint) => /organization|api-key/.test(endpoint))).toEqual([]);
});

test('a profile takes a name and nothing else', async () => {
  const { headers, email } = await makeUser();
  await ok('POST', '/auth/update-user', { name: ' Ada ', email: newEmail(), isAnonymous: true }, headers);
  expect((await sessionOf(headers)).user).toMatchObject({ name: 'Ada', email, isGuest: false });
  expect((await api('POST', '/auth/update-user', { name: 'x'.repeat(101) }, headers)).status).toBe(400);
});

test.each([
  ['github', 'github.com'],
  ['google', 'accounts.google.com'],
  ['vercel', 'vercel.com'],
])('%s is offered once it is configured', async (provider, host) => {
  const prefix = `RUNNEL_${provider.toUpperCase()}`;
  const settings = { [`${prefix}_CLIENT_ID`]: 'the-id', [`${prefix}_CLIENT_SECRET`]: 'the-secret' };
  const start = { method: 'POST', headers: visitor(), body: JSON.stringify({ provider }) };
  expect((await send('/api/auth/sign-in/social', start)).status).toBe(404);
  expect((await (await sendWith(settings, '/api/session')).json()).providers).toMatchObject([{ id: provider }]);
  const url = new URL((await (await sendWith(settings, '/api/auth/sign-in/social', start)).json()).url);
  expect([url.host, url.searchParams.get('redirect_uri')]).toEqual([host, `${ORIGIN}/api/auth/callback/${provider}`]);

  const elsewhere = { ...start, body: JSON.stringify({ provider, callbackURL: 'https://elsewhere.test/' }) };
  expect((await sendWith(settings, '/api/auth/sign-in/social', elsewhere)).status).toBe(403);
});

test('an OIDC provider that is down holds up nothing but its own sign-in', async () => {
  const issuer = fakeService(() => 503);
  const settings = { RUNNEL_OIDC_ISSUER: issuer.url, RUNNEL_OIDC_CLIENT_ID: 'id', RUNNEL_OIDC_CLIENT_SECRET: 'secret' };
  const { headers } = await makeUser();
  expect((await sendWith(settings, '/api/workflows', { headers })).status).toBe(200);
  expect(issuer.calls).toEqual([]);
  const answer = await sendWith(settings, '/api/auth/sign-in/social', {
    method: 'POST',
    headers: visitor(),
    body: '{"provider":"oidc"}',
  });
  expect([answer.status, (await answer.json()).error.message]).toEqual([
    503,
    expect.stringContaining('RUNNEL_OIDC_ISSUER'),
  ]);
});

test.each(['RUNNEL_AUTH_SECRET', 'RUNNEL_ENCRYPTION_KEY'])('without %s, nothing is served', async (name) => {
  for (const path of ['/api/health', '/api/session', '/hooks/a/b']) {
    const answer = await sendWith({ [name]: undefined }, path);
    expect([answer.status, (await answer.json()).error.message]).toEqual([
      503,
      expect.stringContaining(`lacks ${name}.`),
    ]);
  }
});

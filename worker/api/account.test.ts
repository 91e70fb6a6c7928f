import { env } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { makeKey, makeUser, makeWorkspace } from '../testing/accounts.ts';
import { api, ORIGIN, ok, send } from '../testing/app.ts';

const owner = { name: 'Owner', email: ' Owner@example.com ', password: 'a long password' };
const browser = { origin: ORIGIN };

test("the owner's account is made through the link alone, and once", async () => {
  // Other test files may have put members in the first workspace.
  await env.DB.exec("delete from members where workspace_id = 'main'");
  expect((await api('POST', '/auth/sign-up/email', owner, browser)).status).toBe(403);
  expect((await api('POST', '/setup', { ...owner, token: 'guess' }, browser)).status).toBe(403);
  expect((await send('/api/session')).json.needsSetup).toBe(true);

  const token = env.RUNNEL_SETUP_TOKEN;
  const rivals = await Promise.all(
    [owner, owner].map((account) => api('POST', '/setup', { ...account, token }, browser)),
  );
  expect(rivals.map(({ status }) => status).sort()).toEqual([200, 409]);
  expect((await api('POST', '/setup', { ...owner, email: 'late@example.com', token }, browser)).status).toBe(409);

  const signedIn = await api('POST', '/auth/sign-in/email', owner, browser);
  const cookie = signedIn.headers.getSetCookie()[0].split(';')[0];
  expect(await ok('GET', '/session', undefined, { cookie })).toMatchObject({
    user: { email: 'owner@example.com' },
    workspace: { id: 'main', role: 'owner' },
    ownsInstance: true,
  });
});

test('the session says what its user may do, and a key has none', async () => {
  const viewer = await makeUser({ role: 'viewer', workspaceId: (await makeWorkspace('Sales')).workspaceId });
  expect(await ok('GET', '/session', undefined, viewer.headers)).toMatchObject({
    workspace: { name: 'Sales', role: 'viewer' },
    permissions: ['read'],
    ownsInstance: false,
    mayCreateWorkspace: false,
  });
  const { headers } = await makeKey('read');
  expect((await api('GET', '/workflows', undefined, headers)).status).toBe(200);
  expect((await ok('GET', '/session', undefined, headers)).user).toBeNull();
});

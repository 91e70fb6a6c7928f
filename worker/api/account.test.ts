import { env } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { api, ORIGIN, send } from '../testing/app.ts';
import { routes } from './app.ts';

const owner = { name: 'Owner', email: 'Owner@example.com', password: 'a long password' };
const browser = { origin: ORIGIN };

test('every route that is not public refuses a caller with no key, and one with a wrong key', async () => {
  for (const { method, path } of routes.filter(({ access }) => access !== 'public')) {
    for (const headers of [{}, { authorization: 'Bearer wrong' }]) {
      expect((await send(path.replace(/\{\w+\}/g, 'x'), { method: method.toUpperCase(), headers })).status, path).toBe(
        401,
      );
    }
  }
});

test("the owner's account is made through the link alone, and once", async () => {
  expect((await api('POST', '/auth/sign-up/email', owner, browser)).status).toBe(400);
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
  expect((await api('GET', '/workflows', undefined, { cookie })).status).toBe(200);
  expect((await api('POST', '/workflows', { nodes: [] }, { cookie, origin: 'https://elsewhere.test' })).status).toBe(
    403,
  );

  const { key } = (await api('POST', '/keys', { name: 'CI' }, { cookie, ...browser })).json;
  expect((await api('GET', '/workflows', undefined, { authorization: `Bearer ${key}` })).status).toBe(200);
  expect(JSON.stringify(await env.DB.prepare('select * from api_keys').all())).not.toContain(key);
});

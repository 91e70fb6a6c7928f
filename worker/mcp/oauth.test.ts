import { env } from 'cloudflare:workers';
import { auth } from '@modelcontextprotocol/sdk/client/auth.js';
import { expect, test } from 'vitest';
import { database } from '../store/database.ts';
import { deleteUnusedOAuthRows } from '../store/grants.ts';
import { makeUser, makeWorkspace } from '../testing/accounts.ts';
import { api, ORIGIN, ok, send } from '../testing/app.ts';
import { application } from './testing/application.ts';
import { connectClient, toWorker } from './testing/client.ts';

const REDIRECT = 'http://127.0.0.1:7777/callback';
const EMPTY = { name: 'From a client', nodes: [], edges: [] };

const step = (app, authorizationCode) =>
  auth(app, { serverUrl: `${ORIGIN}/mcp`, fetchFn: toWorker, authorizationCode });

/** Goes as far as the consent page, and gives the request that it is shown. */
async function begin(app) {
  await expect(connectClient({ authProvider: app })).rejects.toThrow(/Unauthorized/);
  const page = new URL((await send(app.kept.url)).headers.get('location'), ORIGIN);
  expect(page.pathname).toBe('/authorize');
  return page.searchParams.get('request');
}

async function signIn(user, decision = {}) {
  const app = application(REDIRECT);
  const { url } = await ok('POST', '/grants', { request: await begin(app), accept: true, ...decision }, user.headers);
  const code = new URL(url).searchParams.get('code');
  await step(app, code);
  return { app, code, ...(await connectClient({ authProvider: app })) };
}

const statusWith = async (token) => (await send('/mcp', { headers: { authorization: `Bearer ${token}` } })).status;
const tokenRequest = (fields) => send('/api/auth/oauth2/token', { method: 'POST', body: new URLSearchParams(fields) });

test('the official client registers, is let in, works in that workspace, refreshes, and is shut out', async () => {
  const owner = await makeWorkspace();
  const { app, call } = await signIn(owner);
  const { id } = await call('create_workflow', EMPTY);
  expect((await ok('GET', `/workflows/${id}`, undefined, owner.headers)).name).toBe(EMPTY.name);

  const first = app.kept.tokens;
  expect((await api('GET', '/workflows', undefined, { authorization: `Bearer ${first.access_token}` })).status).toBe(
    401,
  );
  await step(app);
  expect(app.kept.tokens.access_token).not.toBe(first.access_token);
  expect((await call('list_workflows')).workflows).toHaveLength(1);

  const { items } = await ok('GET', '/grants', undefined, owner.headers);
  expect(items).toMatchObject([{ name: 'Desk', scope: 'write' }]);
  expect((await api('DELETE', `/grants/${items[0].clientId}`, undefined, (await makeUser()).headers)).status).toBe(404);
  await ok('DELETE', `/grants/${items[0].clientId}`, undefined, owner.headers);
  const { access_token, refresh_token } = app.kept.tokens;
  expect(await statusWith(access_token)).toBe(401);
  expect(
    (await tokenRequest({ grant_type: 'refresh_token', refresh_token, client_id: items[0].clientId })).json.error,
  ).toBe('invalid_grant');
});

test('a token does no more than its scope and its member may', async () => {
  const readOnly = await signIn(await makeUser(), { scope: 'read' });
  expect((await readOnly.call('create_workflow', EMPTY)).error).toMatch(/may only read/);

  const viewer = await makeUser({ role: 'viewer' });
  const { app, call } = await signIn(viewer);
  expect((await call('create_workflow', EMPTY)).error).toMatch(/role "viewer"/);
  await env.DB.prepare('delete from members where user_id = ?').bind(viewer.id).run();
  expect(await statusWith(app.kept.tokens.access_token)).toBe(401);
});

test('a refusal, an altered request and a wrong verifier each give no token', async () => {
  const [app, { headers }] = [application(REDIRECT), await makeUser()];
  const request = await begin(app);
  expect((await ok('POST', '/grants', { request, accept: false }, headers)).url).toContain(
    `${REDIRECT}?error=access_denied`,
  );
  expect(
    (await api('POST', '/grants', { request: request.replace('7777', '7778'), accept: true }, headers)).status,
  ).toBe(400);
  expect((await api('POST', '/grants', { request, accept: true })).status).toBe(400);

  const { url } = await ok('POST', '/grants', { request, accept: true }, headers);
  app.kept.verifier = 'x'.repeat(43);
  await expect(step(app, new URL(url).searchParams.get('code'))).rejects.toThrow(/verif/i);
});

test('the sweep removes clients that nobody let in, and keeps the others', async () => {
  const [unused, user] = [application(REDIRECT), await makeUser()];
  await begin(unused);
  const { call } = await signIn(user);
  await deleteUnusedOAuthRows(database(env), new Date(), new Date(Date.now() + 60_000));
  expect((await ok('GET', `/oauth-clients?id=${unused.kept.client.client_id}`)).items).toEqual([]);
  expect((await call('list_integrations')).isError).toBeUndefined();
});

test('a registration that is not valid is refused in the words of OAuth', async () => {
  for (const body of ['{', '{"redirect_uris":[]}', '{"redirect_uris":["javascript:void(0)"]}']) {
    const { status, json } = await send('/api/auth/oauth2/register', {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json' },
    });
    expect([status, json.error], body).toEqual([400, expect.stringMatching(/^invalid_/)]);
  }
});

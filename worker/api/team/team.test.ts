import { createExecutionContext } from 'cloudflare:test';
import { env, exports } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { addMember, makeKey, makeUser, makeWorkspace } from '../../testing/accounts.ts';
import { api, create, ORIGIN, ok, publish } from '../../testing/app.ts';
import { node, set, workflow } from '../../testing/documents.ts';
import { app } from '../app.ts';

const statusOf = async ({ headers }, path = '/workflows?limit=1') =>
  (await api('GET', path, undefined, headers)).status;
const listOf = async (path, { headers }) => (await ok('GET', path, undefined, headers)).items;

const openSocket = (runId, headers) =>
  exports.default.fetch(
    new Request(`${ORIGIN}/api/runs/${runId}/live`, { headers: { ...headers, upgrade: 'websocket' } }),
  );

async function follow(runId, { headers }) {
  const { webSocket } = await openSocket(runId, headers);
  const seen = { messages: [], closeCode: undefined };
  webSocket.addEventListener('message', ({ data }) => seen.messages.push(JSON.parse(data)));
  webSocket.addEventListener('close', ({ code }) => Object.assign(seen, { closeCode: code }));
  webSocket.accept();
  return seen;
}

async function waitingRun({ headers }) {
  const waits = workflow({ wait: node('flow/wait-event', { event: 'go' }) }, 'start -> wait');
  return ok('POST', `/workflows/${(await ok('POST', '/workflows', waits, headers)).id}/runs`, {}, headers);
}

test("removing a member ends their session, keys and sockets, and nobody else's", async () => {
  const owner = await makeWorkspace();
  const member = await makeUser({ workspaceId: owner.workspaceId });
  const [key, ownersKey] = [await makeKey('read', member), await makeKey('read', owner)];
  const run = await waitingRun(owner);
  const [byCookie, byKey, byOwner] = await Promise.all([member, key, owner].map((who) => follow(run.id, who)));

  await ok('DELETE', `/members/${member.id}`, undefined, owner.headers);
  expect(await Promise.all([member, key, ownersKey].map((who) => statusOf(who)))).toEqual([401, 401, 200]);
  await ok('POST', `/runs/${run.id}/events/go`, {}, owner.headers);
  await expect.poll(() => byOwner.messages.at(-1)?.run.status).toBe('succeeded');
  await expect.poll(() => [byCookie.closeCode, byKey.closeCode]).toEqual([1008, 1008]);
  expect([...byCookie.messages, ...byKey.messages].map(({ run }) => run.status)).not.toContain('succeeded');

  await addMember(member, owner.workspaceId, 'editor');
  expect(await statusOf(key)).toBe(401);
});

test('a member of two workspaces switches between them, and keeps one when removed from the other', async () => {
  const [first, second] = [await makeWorkspace(), await makeWorkspace()];
  const member = await makeUser({ workspaceId: first.workspaceId });
  await addMember(member, second.workspaceId, 'viewer');
  const path = `/workflows/${(await ok('POST', '/workflows', { nodes: [] }, second.headers)).id}`;
  expect(await statusOf(member, path)).toBe(404);
  await ok('PUT', '/session/workspace', { id: second.workspaceId }, member.headers);
  expect((await api('DELETE', path, undefined, member.headers)).status).toBe(403);
  await ok('DELETE', `/members/${member.id}`, undefined, first.headers);
  expect(await statusOf(member, path)).toBe(200);
});

test('a workspace keeps an owner, even when two remove each other at once', async () => {
  const owner = await makeWorkspace();
  const key = await makeKey('read', owner);
  const refusals = [
    await api('PATCH', `/members/${owner.id}`, { role: 'editor' }, owner.headers),
    await api('DELETE', `/members/${owner.id}`, undefined, owner.headers),
    await api('POST', '/workspace/leave', { id: owner.workspaceId }, owner.headers),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([409, 409, 409]);
  expect(await statusOf(key)).toBe(200);

  const rival = await makeUser({ role: 'owner', workspaceId: owner.workspaceId });
  await Promise.all([
    api('DELETE', `/members/${owner.id}`, undefined, rival.headers),
    api('DELETE', `/members/${rival.id}`, undefined, owner.headers),
  ]);
  const left = await env.DB.prepare('select role from members where workspace_id = ?').bind(owner.workspaceId).all();
  expect(left.results).toEqual([{ role: 'owner' }]);
});

test('a key is stored hashed, notes its use, expires and is revoked', async () => {
  const owner = await makeWorkspace();
  const { id, key } = await ok('POST', '/keys', { name: 'CI', scope: 'read', expiresInDays: 30 }, owner.headers);
  const withKey = { headers: { authorization: `Bearer ${key}` } };
  const [listed] = await listOf('/keys', owner);
  expect(listed).toMatchObject({ id, name: 'CI', scope: 'read', maker: owner.email, lastUsedAt: null });
  expect(Math.round((Date.parse(listed.expiresAt) - Date.parse(listed.createdAt)) / 86_400_000)).toBe(30);
  expect(JSON.stringify([listed, await env.DB.prepare('select * from api_keys').all()])).not.toContain(key);

  expect(await statusOf(withKey)).toBe(200);
  await expect.poll(async () => (await listOf('/keys', owner))[0].lastUsedAt).not.toBeNull();

  const socket = await follow((await waitingRun(owner)).id, withKey);
  await env.DB.prepare('update api_keys set expires_at = 1 where id = ?').bind(id).run();
  expect((await api('GET', '/workflows', undefined, withKey.headers)).json.error.message).toMatch(/expired/);
  await ok('DELETE', `/keys/${id}`, undefined, owner.headers);
  expect((await api('GET', '/workflows', undefined, withKey.headers)).json.error.message).toMatch(/not valid/);
  await expect.poll(() => socket.closeCode).toBe(1008);
});

test('a key that was used lately costs one query', async () => {
  const owner = await makeWorkspace();
  const key = await makeKey('read', owner);
  await statusOf(key);
  await expect.poll(async () => (await listOf('/keys', owner))[0].lastUsedAt).not.toBeNull();
  const queries = [];
  const prepare = (query) => queries.push(query) && env.DB.prepare(query);
  const request = new Request(`${ORIGIN}/api/connection-types`, { headers: key.headers });
  expect((await app.fetch(request, { ...env, DB: { prepare } }, createExecutionContext())).status).toBe(200);
  expect(queries).toEqual([expect.stringMatching(/^select /)]);
});

test("a key follows its maker's role, makes no keys, and is hidden from other editors", async () => {
  const owner = await makeWorkspace();
  const [maker, other] = [
    await makeUser({ workspaceId: owner.workspaceId }),
    await makeUser({ workspaceId: owner.workspaceId }),
  ];
  const key = await makeKey('write', maker);
  expect((await api('POST', '/keys', { name: 'Child' }, key.headers)).json.error.message).toMatch(
    /cannot make another/,
  );
  for (const who of [other, key]) {
    expect(await listOf('/keys', who)).toEqual([]);
    expect((await api('DELETE', `/keys/${key.id}`, undefined, who.headers)).status).toBe(404);
  }
  expect(await listOf('/keys', owner)).toHaveLength(1);

  await ok('POST', '/workflows', { nodes: [] }, key.headers);
  await ok('PATCH', `/members/${maker.id}`, { role: 'viewer' }, owner.headers);
  expect((await api('POST', '/workflows', { nodes: [] }, key.headers)).status).toBe(403);
  expect(await statusOf(key)).toBe(200);
});

test('a trigger key starts the published version and learns nothing of it', async () => {
  const { headers } = await makeKey('trigger');
  const start = (id, body = {}, more = {}) =>
    api('POST', `/workflows/${id}/runs?wait=100`, body, { ...headers, ...more });
  const id = await publish(workflow({ a: set('private {{ trigger.word }}') }, 'start -> a'));
  const started = await start(id, { input: { word: 'output' } });
  expect(started.json).toMatchObject({ status: 'succeeded', version: 1, output: null });
  expect((await ok('GET', `/runs/${started.json.id}`)).output).toEqual({ a: 'private output' });
  expect((await start(id)).json).toMatchObject({ status: 'failed', error: null });

  const again = { 'idempotency-key': 'order-1' };
  await api(
    'POST',
    `/workflows/${id}/runs?wait=100`,
    { input: { word: 'order' } },
    { ...(await makeUser()).headers, ...again },
  );
  expect((await start(id, {}, again)).text).not.toContain('private');
  for (const body of [{ version: 'draft' }, { version: 1 }, { test: true }])
    expect((await start(id, body)).status).toBe(403);
  const unpublished = await create(workflow({ private_step: node('no/such') }, 'start -> private_step'));
  expect((await start(unpublished)).text).toMatch(/no published workflow/);
});

test('the audit log has publishes and changes to connections, keys and members, and no secret', async () => {
  const owner = await makeWorkspace();
  const as = (method, path, body) => ok(method, path, body, owner.headers);
  const member = await makeUser({ workspaceId: owner.workspaceId });
  const key = await makeKey('write', owner);
  const { id } = await as('POST', '/workflows', workflow({ a: set(1) }, 'start -> a'));
  await ok('POST', `/workflows/${id}/publish`, {}, key.headers);
  const values = { token: 'first-secret', baseUrl: 'https://api.test' };
  await as('POST', '/connections', { name: 'crm', type: 'http-bearer', values });
  await as('PUT', '/connections/crm', { values: { ...values, token: 'second-secret' } });
  await as('DELETE', '/connections/crm');
  await as('DELETE', `/keys/${key.id}`);
  const invitation = await as('POST', '/invitations', { email: 'new@example.com', role: 'viewer' });
  await as('PATCH', `/members/${member.id}`, { role: 'viewer' });
  await as('DELETE', `/members/${member.id}`);

  const first = await as('GET', '/audit?limit=5');
  const events = [...first.items, ...(await as('GET', `/audit?cursor=${first.next}`)).items];
  expect(events.map(({ actor, action, target }) => [action, target, actor]).sort()).toEqual([
    ['connection.changed', 'crm', owner.email],
    ['connection.created', 'crm', owner.email],
    ['connection.deleted', 'crm', owner.email],
    ['invitation.created', 'new@example.com', owner.email],
    ['key.created', 'A write key', owner.email],
    ['key.revoked', 'A write key', owner.email],
    ['member.changed', member.email, owner.email],
    ['member.removed', member.email, owner.email],
    ['workflow.published', 'Test', 'Key "A write key"'],
  ]);
  for (const secret of ['-secret', key.key, new URL(invitation.url).hash.slice(1)])
    expect(JSON.stringify(events)).not.toContain(secret);
});

test("another site's request or WebSocket cannot use a sign-in", async () => {
  const user = await makeUser();
  const { cookie } = user.headers;
  const run = await waitingRun(user);
  for (const origin of ['https://elsewhere.test', 'https://runnel.test:8443', 'http://runnel.test', 'null']) {
    expect((await api('POST', '/workflows', { nodes: [] }, { cookie, origin })).status, origin).toBe(403);
    expect((await api('POST', '/auth/sign-out', {}, { cookie, origin })).status, origin).toBe(403);
    expect((await openSocket(run.id, { cookie, origin })).status, origin).toBe(403);
  }
  const from = (site, dest) => statusOf({ headers: { cookie, 'sec-fetch-site': site, 'sec-fetch-dest': dest } });
  expect([
    await from('same-site', 'script'),
    await from('cross-site', 'document'),
    await from('same-origin', 'empty'),
  ]).toEqual([403, 200, 200]);
});

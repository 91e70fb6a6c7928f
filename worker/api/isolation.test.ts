import { beforeAll, expect, test } from 'vitest';
import { makeKey, makeWorkspace } from '../testing/accounts.ts';
import { api, ok, send } from '../testing/app.ts';
import { node, quickRetry, set, webhook, workflow } from '../testing/documents.ts';
import { MARK, makePrivateWorkspace } from '../testing/private-workspace.ts';
import { fakeService } from '../testing/service.ts';

const service = fakeService(({ headers }) => ({ seen: headers.authorization ? 'a credential' : 'none' }));
let theirs;
let outsider;

beforeAll(async () => {
  [theirs, outsider] = [await makePrivateWorkspace(service.url), await makeWorkspace()];
});

async function runAs({ headers }, step, rest) {
  const { id } = await ok(
    'POST',
    '/workflows',
    workflow({ step: { ...step, ...quickRetry(1) } }, 'start -> step', rest),
    headers,
  );
  await ok('POST', `/workflows/${id}/publish`, {}, headers);
  const run = await ok('POST', `/workflows/${id}/runs?wait=100`, { version: 'published' }, headers);
  return { ...run, steps: (await api('GET', `/runs/${run.id}/steps`, undefined, headers)).text };
}

const runsOf = async (workflowId) => (await theirs.call('GET', `/runs?workflow=${workflowId}`)).items;

test.each([
  ['connection', () => node('http/request', { url: `${service.url}/` }, { connection: theirs.connection })],
  ['workflow', () => node('flow/run-workflow', { workflow: theirs.subscriberId })],
  ['workflow in a sequence', () => node('flow/run-sequence', { workflows: [theirs.subscriberId] })],
  ['variable', () => set(`It is {{ vars.${theirs.variable} }}`)],
  ['file by its reference', () => node('files/read', { file: theirs.file })],
  ['file by its name', () => node('files/read', { file: theirs.fileName })],
])("a step that names a workspace's %s works there, and fails anywhere else", async (_, step) => {
  expect(await runAs(theirs.owner, step())).toMatchObject({ status: 'succeeded' });
  const calls = service.calls.length;
  const { status, steps } = await runAs(outsider, step());
  expect(status).toBe('failed');
  expect(steps).not.toContain(MARK);
  expect(service.calls).toHaveLength(calls);
});

test("a path in a file's id, name or prefix does not lead out of the workspace", async () => {
  const up = `../${theirs.owner.workspaceId}/`;
  for (const file of [{ ...theirs.file, fileId: up + theirs.file.fileId }, `../${up}kept/${theirs.fileName}`])
    expect((await runAs(outsider, node('files/read', { file }))).status).toBe('failed');
  for (const prefix of ['', up])
    expect((await runAs(outsider, node('files/list', { prefix }))).steps).not.toContain(theirs.fileName);

  await runAs(outsider, node('files/put', { name: theirs.fileName, content: 'overwritten' }));
  await runAs(outsider, node('files/delete', { name: theirs.fileName }));
  expect((await runAs(theirs.owner, node('files/read', { file: theirs.fileName }))).steps).toContain(MARK);
});

test('a topic of the same name is another topic, in both directions', async () => {
  const { topic } = theirs;
  const listening = workflow({ on: node('trigger/topic', { topic }) });
  const { id } = await ok('POST', '/workflows', listening, outsider.headers);
  await ok('POST', `/workflows/${id}/publish`, {}, outsider.headers);
  await runAs(outsider, node('topics/publish', { topic, payload: 'from outside' }));
  await runAs(theirs.owner, node('topics/publish', { topic, payload: MARK }));

  async function subscribersOf({ headers }) {
    const { items } = await ok('GET', `/topics/${topic}/messages`, undefined, headers);
    return items.map(({ subscribers }) => subscribers.map(({ workflow }) => workflow));
  }
  await expect.poll(() => subscribersOf(outsider)).toEqual([[id]]);
  await expect.poll(() => subscribersOf(theirs.owner)).toEqual([[theirs.subscriberId], [theirs.subscriberId]]);
});

test("a failure handler in another workspace is not started, though one's own is", async () => {
  const handler = await theirs.call('POST', '/workflows', workflow({}));
  await theirs.call('POST', `/workflows/${handler.id}/publish`);
  const failAs = (who) => runAs(who, node('flow/fail'), { settings: { onFailure: handler.id } });
  await failAs(outsider);
  const own = await failAs(theirs.owner);
  await expect.poll(() => runsOf(handler.id)).toHaveLength(1);
  const [started] = await runsOf(handler.id);
  expect(JSON.stringify(await theirs.call('GET', `/runs/${started.id}/steps`))).toContain(own.id);
});

test("another workspace's run cannot be the source of a preview, a test or a retry", async () => {
  const { runId } = theirs;
  const { id } = await ok(
    'POST',
    '/workflows',
    workflow({ hook: webhook(), a: set('{{ trigger.body }}') }, 'hook -> a'),
    outsider.headers,
  );
  const post = (path, body) => api('POST', path, body, outsider.headers);
  expect((await post(`/workflows/${id}/preview`, { run: runId, value: '{{ trigger.body }}' })).status).toBe(404);
  expect((await post(`/workflows/${id}/steps/a/test`, { run: runId })).status).toBe(404);
  expect((await post('/runs/retry', { ids: [runId] })).json.items).toEqual([
    { id: runId, retried: false, error: `There is no run "${runId}"` },
  ]);
});

test("a key opens its own workspace's webhooks alone, and only with a scope that triggers", async () => {
  const { id } = await theirs.call(
    'POST',
    '/workflows',
    workflow({ hook: webhook({ auth: 'api-key', respond: 'ack' }) }),
  );
  await theirs.call('POST', `/workflows/${id}/publish`);
  const deliver = async ({ headers }) => (await send(`/hooks/${id}/hook`, { method: 'POST', headers })).status;
  expect(await deliver(await makeKey('write', outsider))).toBe(401);
  expect(await deliver(await makeKey('read', theirs.owner))).toBe(401);
  expect(await deliver(theirs.owner)).toBe(401);
  expect(await deliver(await makeKey('trigger', theirs.owner))).toBe(202);
});

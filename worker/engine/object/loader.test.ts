import { runDurableObjectAlarm, runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { beforeEach, expect, test, vi } from 'vitest';
import { api, begin, create, finish, listAll, ok, publish, reaches, stepsOf } from '../../testing/app.ts';
import { node, post, set, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';

beforeEach(() => {
  for (const level of ['error', 'warn']) vi.spyOn(console, level).mockImplementation(() => {});
});

const objectOf = ({ id }) => env.RUNS.getByName(id);
const inStorage = (run, use) => runInDurableObject(objectOf(run), (_, { storage }) => use(storage));
const restart = (run) => runInDurableObject(objectOf(run), (_, state) => state.abort()).catch(() => undefined);
const listed = async (run) => (await listAll(`/runs?workflow=${run.workflow}`)).find(({ id }) => id === run.id);

/** Large enough that a run keeps its copy of the document in R2. */
const large = (nodes, chains, rest) => workflow({ ...nodes, padding: set('x'.repeat(300_000)) }, chains, rest);
const waitForGo = node('flow/wait-event', { event: 'go' });

/** Gives the function that puts it back. */
async function loseDocument(run) {
  const { workspaceId, document } = await inStorage(run, ({ kv }) => kv.get('run'));
  const key = `${workspaceId}/runs/${run.id}/${document.object}`;
  const text = await (await env.FILES.get(key)).text();
  await env.FILES.delete(key);
  await restart(run);
  return () => env.FILES.put(key, text);
}

async function ringUntilFailed(run) {
  for (let alarms = 0; alarms < 10; alarms++) await runDurableObjectAlarm(objectOf(run));
  expect((await api('GET', `/runs/${run.id}`)).json.status).toBe('failed');
}

test('a run that cannot be loaded fails in sight, frees its slot, and goes on from where it was when retried', async () => {
  const service = fakeService();
  const nodes = { a: post(service.url, '{{ trigger }}'), w: waitForGo };
  const id = await create(large(nodes, 'start -> a -> w', { settings: { limits: { concurrency: 1 } } }));
  const start = (n) => ok('POST', `/workflows/${id}/runs`, { input: { n } });
  const [first, second] = [await start(1), await start(2)];
  await reaches(first, 'waiting');
  const before = await stepsOf(first);
  const restore = await loseDocument(first);

  await ringUntilFailed(first);
  await expect
    .poll(() => listed(first))
    .toMatchObject({ status: 'failed', error: { message: expect.stringMatching(/not be loaded.*missing from R2/) } });
  await reaches(second, 'waiting');
  await expect.poll(() => inStorage(first, (storage) => storage.getAlarm())).toBe(null);

  await restart(first);
  expect(await stepsOf(first)).toEqual(before);
  for (const action of ['retry', 'rerun']) {
    const { status, json } = await api('POST', `/runs/${first.id}/${action}`);
    expect([status, json.error.message]).toEqual([409, expect.stringMatching(/still cannot be loaded.*R2/)]);
  }

  await restore();
  expect((await ok('POST', `/runs/${first.id}/retry`)).status).toBe('queued');
  for (const run of [second, first]) {
    await ok('POST', `/runs/${run.id}/events/go`);
    expect((await finish(run)).status).toBe('succeeded');
  }
  expect(service.calls.map(({ json }) => json.n)).toEqual([1, 2]);
});

test('a queued run that cannot be loaded gives way, and a retry on the draft needs no stored document', async () => {
  const id = await create(large({ w: waitForGo }, 'start -> w', { settings: { limits: { concurrency: 1 } } }));
  const start = () => ok('POST', `/workflows/${id}/runs`);
  const [first, broken, third] = [await start(), await start(), await start()];
  await reaches(first, 'waiting');
  await expect.poll(() => inStorage(broken, (storage) => storage.getAlarm())).toBe(null);
  await loseDocument(broken);
  await ok('POST', `/runs/${first.id}/cancel`);
  await expect.poll(() => inStorage(broken, ({ kv }) => kv.get('run').loadFailures)).toBeGreaterThan(0);
  await ringUntilFailed(broken);
  await reaches(third, 'waiting');

  await ok('POST', `/runs/${third.id}/cancel`);
  await ok('POST', `/runs/${broken.id}/retry`, { version: 'draft' });
  await ok('POST', `/runs/${broken.id}/events/go`);
  expect((await finish(broken)).status).toBe('succeeded');
});

test('a parent hears that its child cannot be loaded, and its retry takes the child on', async () => {
  const child = await publish(large({ w: waitForGo }, 'start -> w'));
  const parent = await begin(workflow({ call: node('flow/run-workflow', { workflow: child }) }, 'start -> call'));
  await expect.poll(() => listAll(`/runs?workflow=${child}`)).toMatchObject([{ status: 'waiting' }]);
  const [childRun] = await listAll(`/runs?workflow=${child}`);
  await loseDocument(childRun);
  await ringUntilFailed(childRun);
  expect((await finish(parent)).error.message).toMatch(/could not be loaded/);

  await ok('POST', `/runs/${parent.id}/retry`);
  await reaches(childRun, 'waiting');
  await ok('POST', `/runs/${childRun.id}/events/go`);
  expect((await finish(parent)).status).toBe('succeeded');
});

test('older code leaves a run of a newer format alone for as long as a deploy may take', async () => {
  const run = await begin(workflow({ w: waitForGo }, 'start -> w'));
  await expect.poll(() => listed(run)).toMatchObject({ status: 'waiting' });
  const moveFormat = async (by) => {
    await inStorage(run, ({ kv }) => kv.put('run', { ...kv.get('run'), format: kv.get('run').format + by }));
    await restart(run);
  };
  await moveFormat(1);
  for (let alarms = 0; alarms < 4; alarms++) await runDurableObjectAlarm(objectOf(run));
  await moveFormat(-1);
  await ok('POST', `/runs/${run.id}/events/go`);
  expect((await finish(run)).status).toBe('succeeded');
});

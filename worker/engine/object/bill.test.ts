import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, test, vi } from 'vitest';
import { listAll, ok, publish, run, send } from '../../testing/app.ts';
import { node, post, set, webhook, workflow } from '../../testing/documents.ts';
import { fakeService, never } from '../../testing/service.ts';
import { storedSteps } from '../testing/simulation.ts';

const inStorage = (id, use) => runInDurableObject(env.RUNS.getByName(id), (_, { storage }) => use(storage));

test.each([
  [10, 12],
  [100, 15],
])('a webhook run of %i steps that only compute writes at most %i rows', async (count, most) => {
  const ids = Array.from({ length: count }, (_, step) => `s${step}`);
  const nodes = Object.fromEntries(ids.map((id, step) => [id, set({ step, method: '{{ trigger.method }}' })]));
  const id = await publish(workflow({ hook: webhook(), ...nodes }, ['hook', ...ids].join(' -> ')));
  const runId = (await send(`/hooks/${id}/hook`, { method: 'POST' })).headers.get('runnel-run-id');
  await expect.poll(() => inStorage(runId, (storage) => storage.getAlarm())).toBe(null);
  const { rows } = await inStorage(runId, ({ sql }) => sql.exec('SELECT total_changes() AS rows').one());
  expect(rows).toBeLessThanOrEqual(most);
  expect(await listAll(`/runs/${runId}/steps`)).toHaveLength(count + 1);
});

test("a call's attempt and its result are stored although another call is still in flight", async () => {
  const service = fakeService(({ json }) => (json.slow ? never() : {}));
  const nodes = { hook: webhook({ respond: 'ack' }), quick: post(service.url), slow: post(service.url, { slow: 1 }) };
  const id = await publish(workflow(nodes, 'hook -> quick, hook -> slow'));
  const { runId } = (await send(`/hooks/${id}/hook`, { method: 'POST' })).json;
  await expect
    .poll(async () => storedSteps(await inStorage(runId, ({ kv }) => [...kv.list()])))
    .toMatchObject([{ node: 'hook' }, { node: 'quick', status: 'succeeded' }, { node: 'slow', inFlight: 'effect' }]);
  await ok('POST', `/runs/${runId}/cancel`);
});

async function upload() {
  const id = await publish(workflow({ hook: webhook() }));
  const init = { method: 'POST', headers: { 'content-type': 'image/png' }, body: new Uint8Array(10) };
  return { workflow: id, id: (await send(`/hooks/${id}/hook`, init)).headers.get('runnel-run-id') };
}

function download() {
  const { url } = fakeService(() => new Response('a file'));
  return run(workflow({ a: node('http/request', { url, responseType: 'file' }) }, 'start -> a'));
}

test.each([
  ['nothing', 0, () => run(workflow({ a: set(1) }, 'start -> a'))],
  ['a large value', 1, () => run(workflow({}), 'x'.repeat(300_000))],
  ["a step's file", 1, download],
  ["a delivery's file", 1, upload],
])('clearing a run that put %s in R2 lists it %i times, and leaves nothing', async (_, listings, start) => {
  const { id, workflow: workflowId } = await start();
  await expect.poll(() => listAll(`/runs?workflow=${workflowId}`)).toMatchObject([{ status: 'succeeded' }]);
  const prefix = `${(await inStorage(id, ({ kv }) => kv.get('run'))).workspaceId}/runs/${id}/`;
  const hasObjects = async () => (await env.FILES.list({ prefix })).objects.length > 0;
  expect(await hasObjects()).toBe(listings > 0);

  const list = vi.spyOn(Object.getPrototypeOf(env.FILES), 'list');
  await expect.poll(async () => (await ok('DELETE', `/workflows/${workflowId}/runs`)).cleared).toBe(1);
  expect(list.mock.calls.filter(([options]) => options.prefix === prefix)).toHaveLength(listings);
  expect(await hasObjects()).toBe(false);
});

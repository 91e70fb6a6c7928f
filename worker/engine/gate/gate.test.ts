import { abortAllDurableObjects, evictDurableObject, runDurableObjectAlarm, runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, test, vi } from 'vitest';
import { derivedId } from '../../store/ids.ts';
import { api, create, finish, ok, reaches, save } from '../../testing/app.ts';
import { node, post, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';
import { RunObject } from '../object/run-object.ts';
import { Gate } from './gate.ts';

async function limited(limits) {
  const service = fakeService();
  const nodes = { began: post(service.url, '{{ trigger }}'), hold: node('flow/wait-event', { event: 'go' }) };
  const id = await create(workflow(nodes, 'start -> began -> hold', { settings: { limits } }));
  return {
    id,
    started: () => service.calls.map(({ json }) => json.n),
    start: (n, key) => ok('POST', `/workflows/${id}/runs`, { input: { n, key } }),
    end: (run) => ok('POST', `/runs/${run.id}/events/go`).then(() => finish(run)),
    statusOf: async (run) => (await ok('GET', `/runs/${run.id}`)).status,
  };
}

test('runs over the limit queue in order, and each key has its own queue', async () => {
  const { start, started, end, statusOf } = await limited({ concurrency: 1, key: '{{ trigger.key }}' });
  const runs = [
    await start(1, 'a'),
    await start(2, 'a'),
    await start(3, 'a'),
    await start(4, 'a'),
    await start(5, 'b'),
  ];
  await Promise.all([reaches(runs[0], 'waiting'), reaches(runs[4], 'waiting')]);
  expect(await Promise.all(runs.map(statusOf))).toEqual(['waiting', 'queued', 'queued', 'queued', 'waiting']);

  await ok('POST', `/runs/${runs[1].id}/cancel`);
  await ok('POST', `/runs/${runs[2].id}/pause`);
  expect((await ok('POST', `/runs/${runs[2].id}/resume`)).status).toBe('queued');
  await end(runs[0]);
  await reaches(runs[2], 'waiting');
  expect((await ok('POST', `/runs/${runs[1].id}/retry`)).status).toBe('queued');
  for (const index of [2, 3, 1]) await end(runs[index]);
  expect(started().filter((n) => n !== 5)).toEqual([1, 3, 4, 2]);
});

test('a crash loses neither the queue nor a slot', async () => {
  const { start, started, end } = await limited({ concurrency: 1 });
  const [first, second] = [await start(1), await start(2)];
  await reaches(first, 'waiting');
  await abortAllDurableObjects();
  await end(first);
  await end(second);
  expect(started()).toEqual([1, 2]);
});

test('a slot whose run no longer exists is taken back', async () => {
  const { id, start, end } = await limited({ concurrency: 1 });
  await env.GATES.getByName(derivedId(id, '')).enter(derivedId('a run that is gone'), { concurrency: 1 });
  expect((await end(await start(1))).status).toBe('succeeded');
});

test('a rate lets only so many start in a period, however soon they end', async () => {
  const { id, start, started, end, statusOf } = await limited({ rate: 2, per: '1h' });
  const runs = [await start(1), await start(2), await start(3)];
  await Promise.all(runs.slice(0, 2).map(end));
  await runDurableObjectAlarm(env.GATES.getByName(derivedId(id, '')));
  expect([started().sort(), await statusOf(runs[2])]).toEqual([[1, 2], 'queued']);
});

test('a rate lets the next run start once the period has passed', async () => {
  const { start, started, end } = await limited({ rate: 1, per: '50ms' });
  for (const run of [await start(1), await start(2), await start(3)]) await end(run);
  expect(started().sort()).toEqual([1, 2, 3]);
});

test('limits that make no sense are refused by field', async () => {
  const { id } = await limited({ concurrency: 0, per: 'soon', key: '{{ steps.began }}' });
  const { json } = await api('POST', `/workflows/${id}/publish`);
  expect(json.error.issues.map(({ field }) => field)).toEqual([
    'settings.limits.concurrency',
    'settings.limits.per',
    'settings.limits.key',
  ]);
});

test('runs that are queued follow the limits of a later publish', async () => {
  const { id, started } = await limited({ rate: 1, per: '1h' });
  await ok('POST', `/workflows/${id}/publish`);
  const runs = [];
  for (const n of [1, 2, 3])
    runs.push(await ok('POST', `/workflows/${id}/runs`, { input: { n }, version: 'published' }));
  await reaches(runs[0], 'waiting');
  await save(id, { ...(await ok('GET', `/workflows/${id}`)).document, settings: {} });
  await ok('POST', `/workflows/${id}/publish`);

  // Stands for the minute after which the gate looks again.
  const gate = () => env.GATES.getByName(derivedId(id, ''));
  await evictDurableObject(gate());
  await runDurableObjectAlarm(gate());
  await expect.poll(() => started().sort()).toEqual([1, 2, 3]);
});

/** The rows that a woken gate reads to let one run in, while `size` others hold slots and as many wait. */
async function rowsReadToAdmit(size) {
  const gate = () => env.GATES.getByName(derivedId('a long queue', size));
  const idOf = (place) => derivedId('queued', place);
  const stateOf = (id) =>
    runInDurableObject(gate(), (_, { storage }) => storage.sql.exec('SELECT * FROM runs WHERE id = ?', id).one().state);

  // The rows are as the first release left them, with no count beside them.
  let prototype;
  await runInDurableObject(gate(), (object, { storage: { sql } }) => {
    prototype = Object.getPrototypeOf(sql);
    const entered = object.enter(idOf(0), { concurrency: size + 1, rate: { limit: 10_000, perMs: 3_600_000 } });
    for (let place = 1; place <= 2 * size; place++) {
      const state = place <= size ? 'told' : 'waiting';
      sql.exec('INSERT INTO runs (id, state, toldAt) VALUES (?, ?, ?)', idOf(place), state, Date.now());
      sql.exec('INSERT INTO starts VALUES (?)', Date.now());
    }
    return entered;
  });
  await expect.poll(() => stateOf(idOf(0))).toBe('told');
  await evictDurableObject(gate());

  let rows = 0;
  const { exec } = prototype;
  const spy = vi.spyOn(prototype, 'exec').mockImplementation(function (statement, ...values) {
    const cursor = exec.call(this, statement, ...values);
    if (statement.startsWith('SELECT *')) return cursor;
    const found = cursor.toArray();
    rows += cursor.rowsRead;
    return { toArray: () => found };
  });
  await gate().leave(idOf(1));
  await expect.poll(() => stateOf(idOf(size + 1))).toBe('told');
  spy.mockRestore();
  expect(await stateOf(idOf(size + 2))).toBe('waiting');
  await runInDurableObject(gate(), (_, { storage }) => storage.deleteAll());
  return rows;
}

test('the rows read to let a run in do not grow with the queue or with the runs under way', async () => {
  vi.spyOn(RunObject.prototype, 'admit').mockResolvedValue('started');
  for (const size of [3, 3000]) {
    const rows = await rowsReadToAdmit(size);
    expect(rows).toBeGreaterThan(0);
    expect(rows).toBeLessThan(60);
  }
});

test('a slot that was never given back is found by the audit', async () => {
  const { id, start, started } = await limited({ concurrency: 1 });
  const gate = () => env.GATES.getByName(derivedId(id, ''));
  const first = await start(1);
  await reaches(first, 'waiting');
  await start(2);
  await runDurableObjectAlarm(gate());
  vi.spyOn(Gate.prototype, 'leave').mockResolvedValue();
  await ok('POST', `/runs/${first.id}/cancel`);

  // Stands for the minute between audits.
  await runInDurableObject(gate(), (_, { storage }) => storage.kv.put('audit', { at: 0, after: 0 }));
  await runDurableObjectAlarm(gate());
  await expect.poll(started).toEqual([1, 2]);
});

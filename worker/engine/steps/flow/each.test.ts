import { describe, expect, test } from 'vitest';
import { api, create, finish, ok, outputOf, publish, run, save, stepsOf } from '../../../testing/app.ts';
import { node, post, quickRetry, set, workflow } from '../../../testing/documents.ts';
import { fakeService } from '../../../testing/service.ts';

const each = (items, settings) => ({ each: { items, ...settings } });
const results = { output: '{{ steps.a.results }}' };
const one = (step) => workflow({ a: step }, 'start -> a', results);
const refused = () => new Response('no', { status: 400 });
const start = (id, input) => ok('POST', `/workflows/${id}/runs?wait=100`, { input });

describe('each on a step', () => {
  test('gives results in order, under a key for each item', async () => {
    const service = fakeService(({ json }) => json);
    const body = { sku: '{{ item }}', at: '{{ index }}' };
    const step = post(service.url, body, each('{{ trigger }}', { concurrency: 3, collect: '{{ steps.a.body }}' }));
    const done = await run(one(step), ['x', 'y']);
    expect(done.output).toEqual([
      { sku: 'x', at: 0 },
      { sku: 'y', at: 1 },
    ]);
    expect(new Set(service.calls.map(({ headers }) => headers['idempotency-key'])).size).toBe(2);
    expect(Object.keys(await stepsOf(done))).toEqual(['start', 'a', 'a[0]/a', 'a[1]/a']);
    expect(await outputOf(one(step), [])).toEqual([]);
  });

  test('inside a loop, it still sees that loop and the steps of its pass', async () => {
    const nodes = {
      a: node('flow/loop', { items: ['p', 'q'], collect: '{{ steps.c.results }}', flatten: true }),
      b: set('{{ loop.index }}'),
      c: set('{{ loop.item }}{{ steps.b }}{{ item }}', each(['x', 'y'])),
    };
    expect(await outputOf(workflow(nodes, 'start -> a.each -> b -> c', results))).toEqual(['p0x', 'p0y', 'q1x', 'q1y']);
  });

  test('a failed item stays in its place under continue, and ends the step under branch', async () => {
    const service = fakeService(({ json }) => (json.n === 2 ? refused() : {}));
    const step = (onError) => post(service.url, { n: '{{ item }}' }, { ...each([1, 2, 3]), onError });
    expect(await outputOf(one(step('continue')))).toMatchObject([
      { status: 200 },
      { error: { message: expect.stringContaining('400') } },
      { status: 200 },
    ]);
    const nodes = { a: step('branch'), why: set('{{ steps.a.error.message }}') };
    expect((await outputOf(workflow(nodes, 'start -> a.error -> why'))).why).toContain('400');
    expect(service.calls.map(({ json }) => json.n)).toEqual([1, 2, 3, 1, 2]);
  });

  test('a retry repeats only what did not succeed, and refuses other items', async () => {
    const service = fakeService(({ json }) => (json.n === 2 && !json.mended ? refused() : json));
    const version = (body, items = [1, 2, 3]) =>
      one(post(service.url, { n: '{{ item }}', ...body }, each(items, { collect: '{{ steps.a.body.n }}' })));
    const id = await create(version());
    const failed = await start(id);
    expect(failed).toMatchObject({ status: 'failed', error: { node: 'a' } });

    await save(id, version({}, [7]));
    expect((await api('POST', `/runs/${failed.id}/retry`, { version: 'draft' })).json.error.message).toMatch(/items/);
    await save(id, version({ mended: true }));
    await ok('POST', `/runs/${failed.id}/retry`, { version: 'draft' });
    expect((await finish(failed)).output).toEqual([1, 2, 3]);
    expect(service.calls.map(({ json }) => json.n)).toEqual([1, 2, 2, 3]);
  });

  test('runs a workflow for each item', async () => {
    const child = await publish(workflow({}, '', { output: '{{ trigger * 2 }}' }));
    const call = node('flow/run-workflow', { workflow: child, input: '{{ item }}' }, each([1, 2], { concurrency: 2 }));
    expect((await outputOf(one(call))).map(({ output }) => output)).toEqual([2, 4]);
  });

  test('a replay calls nothing, and names the items whose requests would differ', async () => {
    const service = fakeService();
    const version = (n) => one(post(service.url, { n }, each([1, 2])));
    const id = await create(version('{{ item }}'));
    await start(id);
    const changes = async () => (await ok('POST', `/workflows/${id}/replay`, {})).items[0]?.changes;
    await expect.poll(changes).toEqual([]);
    await save(id, version('{{ item * item }}'));
    expect(await changes()).toMatchObject([{ key: 'a[1]/a', kind: 'input' }]);
    expect(service.calls).toHaveLength(2);
  });

  test('items that are no list fail the step', async () => {
    const { error } = await run(one(set('{{ item }}', each('{{ trigger }}'))), { not: 'a list' });
    expect(error).toMatchObject({ node: 'a', message: expect.stringContaining('items') });
  });

  test.each([
    [set(1, { each: {} }), 'each.items'],
    [set(1, each([1], { concurrency: 0 })), 'each.concurrency'],
    [set(1, each('{{ steps.a.results }}')), 'each.items'],
    [set(1, each('{{ item }}')), 'each.items'],
    [node('flow/delay', { for: '1s' }, each([1])), 'each'],
  ])('validation names the field: %j', async (step, field) => {
    expect((await ok('POST', '/validate', one(step))).issues).toMatchObject([{ node: 'a', field }]);
  });
});

test('a repeat sees what the pass before collected', async () => {
  const nodes = {
    a: node('flow/repeat', { until: '{{ steps.n >= 8 }}', collect: '{{ [steps.n, -steps.n] }}', flatten: true }),
    n: set('{{ (loop.previous?.[0] ?? 1) * 2 }}'),
  };
  expect(await outputOf(workflow(nodes, 'start -> a.each -> n', results))).toEqual([2, -2, 4, -4, 8, -8]);
});

test('a step can be retried on any failure', async () => {
  const service = fakeService(refused);
  await run(workflow({ a: post(service.url, {}, { retry: { ...quickRetry(3).retry, on: 'any' } }) }, 'start -> a'));
  expect(service.calls).toHaveLength(3);
});

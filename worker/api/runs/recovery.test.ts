import { abortAllDurableObjects } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { describe, expect, test, vi } from 'vitest';
import { clearExpiredRuns } from '../../engine/upkeep/sweep.ts';
import {
  api,
  begin,
  create,
  finish,
  listAll,
  ok,
  publish,
  reaches,
  run,
  save,
  statusesOf,
  stepsOf,
} from '../../testing/app.ts';
import { node, post, set, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';

const DAY = 86_400_000;
const failing = (message = 'No') => node('flow/fail', { message });

test('a paused run starts nothing, also across a restart, until it is resumed', async () => {
  const started = await begin(workflow({ w: node('flow/wait-event', { event: 'go' }), a: set(1) }, 'start -> w -> a'));
  await reaches(started, 'waiting');
  expect((await ok('POST', `/runs/${started.id}/pause`)).status).toBe('paused');
  await ok('POST', `/runs/${started.id}/events/go`);
  await abortAllDurableObjects();
  expect(await statusesOf(started)).toEqual({ start: 'succeeded', w: 'waiting' });
  await ok('POST', `/runs/${started.id}/resume`);
  expect((await finish(started)).output).toEqual({ a: 1 });
  expect((await api('POST', `/runs/${started.id}/pause`)).status).toBe(409);
  expect((await api('POST', `/runs/${started.id}/retry`)).status).toBe(409);
});

test('a retry on a corrected version keeps what finished, and runs a step that was put before the failed one', async () => {
  const service = fakeService();
  const failed = await run(
    workflow(
      { a: post(service.url), b: set('Hi {{ trigger.nmae }}'), c: set('{{ steps.b }}!') },
      'start -> a -> b -> c',
    ),
    { name: 'x' },
  );
  await save(
    failed.workflow,
    workflow(
      { a: post(service.url), fix: set('{{ trigger.name }}'), b: set('Hi {{ steps.fix }}'), c: set('{{ steps.b }}!') },
      'start -> a -> fix -> b -> c',
    ),
  );
  await abortAllDurableObjects();
  expect(await finish(await ok('POST', `/runs/${failed.id}/retry`, { version: 'draft' }))).toMatchObject({
    id: failed.id,
    output: { c: 'Hi x!' },
    error: null,
  });
  expect([service.calls.length, Object.keys(await stepsOf(failed))]).toEqual([1, ['start', 'a', 'fix', 'b', 'c']]);
});

describe('a retry takes up a correction of', () => {
  async function corrected(make, wrong, right, stop = finish) {
    const started = await begin(make(wrong));
    await stop(started);
    await save(started.workflow, make(right));
    const { status, json } = await api('POST', `/runs/${started.id}/retry`, { version: 'draft' });
    return status === 200 ? finish(started) : json;
  }
  const loopOver = (body) => (items) =>
    workflow({ l: node('flow/loop', { items, collect: '{{ steps.x }}' }), x: body }, 'start -> l.each -> x');

  test("a call's body, under a new idempotency key", async () => {
    const service = fakeService(({ json }) => (json.n === 2 ? 200 : 400));
    expect((await corrected((n) => workflow({ a: post(service.url, { n }) }, 'start -> a'), 1, 2)).status).toBe(
      'succeeded',
    );
    expect(new Set(service.calls.map(({ headers }) => headers['idempotency-key'])).size).toBe(2);
  });

  test("a child's input", async () => {
    const child = await publish(workflow({}, '', { output: 'Hi {{ trigger.name }}' }));
    const calling = (input) => workflow({ c: node('flow/run-workflow', { workflow: child, input }) }, 'start -> c');
    expect((await corrected(calling, {}, { name: 'x' })).output.c.output).toBe('Hi x');
  });

  test("a repeat's max", async () => {
    const repeating = (max) =>
      workflow({ r: node('flow/repeat', { until: '{{ loop.index === 3 }}', max }) }, 'start -> r');
    expect((await corrected(repeating, 2, 10)).output.r.results).toHaveLength(4);
  });

  test("a loop's items, unless it has acted on the old ones", async () => {
    expect((await corrected(loopOver(set('#{{ loop.item.id }}')), [{ id: 1 }, {}], [{ id: 7 }])).output).toEqual({
      l: { results: ['#7'] },
    });
    const acting = loopOver(post(fakeService((_, count) => (count === 2 ? 400 : 200)).url));
    expect((await corrected(acting, [1, 2], [3])).error.message).toMatch(/already acted/);
  });

  test("a cancelled delay's length", async () => {
    const cancel = (started) => reaches(started, 'waiting').then(() => ok('POST', `/runs/${started.id}/cancel`));
    expect(
      (
        await corrected(
          (length) => workflow({ d: node('flow/delay', { for: length }) }, 'start -> d'),
          '7d',
          '1ms',
          cancel,
        )
      ).status,
    ).toBe('succeeded');
  });
});

test('a re-run starts afresh with the same input', async () => {
  const service = fakeService();
  const first = await run(workflow({ a: post(service.url, '{{ trigger }}') }, 'start -> a'), { n: 1 });
  expect((await finish(await ok('POST', `/runs/${first.id}/rerun`))).id).not.toBe(first.id);
  expect(service.calls.map(({ json }) => json)).toEqual([{ n: 1 }, { n: 1 }]);
  expect(new Set(service.calls.map(({ headers }) => headers['idempotency-key'])).size).toBe(2);
});

test('a retry in bulk goes on past a run that cannot be retried', async () => {
  const service = fakeService((_, count) => (count <= 2 ? 400 : 200));
  const id = await create(workflow({ a: post(service.url) }, 'start -> a'));
  const runs = [];
  for (const _ of [1, 2, 3]) runs.push(await ok('POST', `/workflows/${id}/runs?wait=100`));
  const { items } = await ok('POST', '/runs/retry', { ids: [runs[0].id, runs[2].id, 'nothing', runs[1].id] });
  expect(items.map(({ retried }) => retried)).toEqual([true, false, false, true]);
  await expect.poll(async () => (await listAll(`/runs?workflow=${id}&status=succeeded`)).length).toBe(3);
});

test('a failure starts the workflow that is named for it, whose own failure starts nothing', async () => {
  const service = fakeService();
  const handler = await create(workflow({}));
  const settings = { onFailure: handler };
  await save(
    handler,
    workflow({ tell: post(service.url, '{{ trigger }}'), f: failing() }, 'start -> tell -> f', { settings }),
  );
  await ok('POST', `/workflows/${handler}/publish`);
  const id = await publish(workflow({ f: failing('Out of stock') }, 'start -> f', { settings }));
  const failed = await ok('POST', `/workflows/${id}/runs?wait=100`, { version: 'published' });
  await expect.poll(() => listAll(`/runs?workflow=${handler}`)).toMatchObject([{ status: 'failed' }]);
  expect(service.calls.map(({ json }) => json)).toMatchObject([
    { run: { id: failed.id }, error: { node: 'f', message: 'Out of stock' } },
  ]);
});

test('retention clears the object, the index row and the files of an ended run, and spares one that still waits', async () => {
  const large = 'x'.repeat(300_000);
  // Long ago, so that the sweeps below find none of the other tests' runs.
  const then = Date.now() - 100 * DAY;
  const clock = vi.spyOn(Date, 'now').mockReturnValue(then);
  const ended = await run(workflow({ a: set('{{ trigger }}') }, 'start -> a'), large);
  const sleeping = await begin(workflow({ d: node('flow/delay', { for: '300d' }) }, 'start -> d'), large);
  await reaches(sleeping, 'waiting');
  clock.mockRestore();
  const isListed = async ({ workflow: id }) => (await listAll(`/runs?workflow=${id}`)).map(({ status }) => status);
  const objectsOf = async ({ id }) => (await env.FILES.list({ prefix: `main/runs/${id}/` })).objects.length;
  await expect
    .poll(async () => [await isListed(ended), await isListed(sleeping)])
    .toEqual([['succeeded'], ['waiting']]);

  await clearExpiredRuns(env, then + 29 * DAY);
  expect([await isListed(ended), await objectsOf(ended)]).toEqual([['succeeded'], 4]);
  await clearExpiredRuns(env, then + 31 * DAY);
  expect([await isListed(ended), await objectsOf(ended), (await api('GET', `/runs/${ended.id}`)).status]).toEqual([
    [],
    0,
    404,
  ]);
  expect([await isListed(sleeping), await objectsOf(sleeping)]).toEqual([['waiting'], 1]);
});

import { abortAllDurableObjects } from 'cloudflare:test';
import { exports } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import {
  adminKey,
  api,
  begin,
  create,
  finish,
  listAll,
  ORIGIN,
  ok,
  outputOf,
  run,
  statusesOf,
  stepsOf,
  tick,
} from '../../testing/app.ts';
import { node, post, quickRetry, set, workflow } from '../../testing/documents.ts';
import { fakeService, never } from '../../testing/service.ts';

test('without an output, the result is that of the last nodes that ran', async () => {
  const nodes = {
    c: node('flow/condition', { if: '{{ trigger.big }}' }),
    yes: set('y'),
    no: set('n'),
    off: set(0, { disabled: true }),
    side: set('s'),
  };
  expect(
    await outputOf(workflow(nodes, 'start -> c.true -> yes -> off, c.false -> no, start -> side'), { big: 1 }),
  ).toEqual({ yes: 'y', side: 's' });
});

test('a failure stops its descendants, lets other branches finish, and shows on its step', async () => {
  const refusing = fakeService(() => new Response('No such order', { status: 404 }));
  const failed = await run(
    workflow(
      { a: post(refusing.url, { n: '{{ trigger.n }}' }), b: set(1), join: set(2) },
      'start -> a -> join, start -> b -> join',
    ),
    { n: 4 },
  );
  expect(failed).toMatchObject({
    status: 'failed',
    output: null,
    error: { node: 'a', message: expect.stringMatching(/404: No such order/) },
  });
  expect(await stepsOf(failed)).toMatchObject({
    a: { status: 'failed', attempts: 1, input: { body: { n: 4 } }, error: { message: failed.error.message } },
    b: { status: 'succeeded', output: 1 },
    join: { status: 'skipped' },
  });
});

test('a required field that a template leaves unset fails by name', async () => {
  const { error } = await run(workflow({ a: post('{{ trigger.ulr }}') }, 'start -> a'), { url: 'x' });
  expect(error.message).toMatch(/"url" is required.*trigger.ulr does not exist; trigger has url/);
});

test('a timeout and a network error are retried, each time with the same request', async () => {
  const service = fakeService((_, count) =>
    count === 1 ? never() : count === 2 ? Promise.reject(new Error('reset')) : {},
  );
  const done = await run(
    workflow(
      { a: post(`${service.url}/{{ uuid() }}`, '{"r": "{{ Math.random() }}"}', { ...quickRetry(30), timeout: '1s' }) },
      'start -> a',
    ),
  );
  expect(done.status).toBe('succeeded');
  expect((await stepsOf(done)).a.retries.map(({ message }) => message).join()).toMatch(
    /timed out after 1s.*Could not reach/,
  );
  expect(
    new Set(service.calls.map(({ url, text, headers }) => `${url} ${text} ${headers['idempotency-key']}`)).size,
  ).toBe(1);
});

test('a cancel aborts the call in flight, and nothing follows it', async () => {
  const service = fakeService(never);
  const started = await begin(workflow({ a: post(service.url), b: post(service.url) }, 'start -> a -> b'));
  await expect.poll(() => service.calls.length).toBe(1);
  let wasAborted = false;
  service.calls[0].signal.addEventListener('abort', () => {
    wasAborted = true;
  });
  expect((await ok('POST', `/runs/${started.id}/cancel`)).status).toBe('cancelled');
  expect([wasAborted, await statusesOf(started)]).toEqual([true, { start: 'succeeded', a: 'cancelled' }]);
});

test('after its object is killed, the sweep brings a run to its end without repeating a finished step', async () => {
  const service = fakeService((_, count) => (count === 2 ? never() : {}));
  const started = await begin(
    workflow({ a: post(service.url, { s: 'a' }), b: post(service.url, { s: 'b' }) }, 'start -> a -> b'),
  );
  await expect
    .poll(async () => service.calls.length === 2 && (await listAll(`/runs?workflow=${started.workflow}`)).length)
    .toBe(1);
  await abortAllDurableObjects();
  await tick(Date.now() + 10 * 60_000);
  await expect.poll(() => service.calls.map(({ json }) => json.s)).toEqual(['a', 'b', 'b']);
  expect((await finish(started)).status).toBe('succeeded');
});

test('one Idempotency-Key starts one run, and the index follows it', async () => {
  const service = fakeService();
  const id = await create(workflow({ a: post(service.url) }, 'start -> a'));
  const twins = await Promise.all(
    [1, 2, 3].map(() => ok('POST', `/workflows/${id}/runs?wait=60`, {}, { ...adminKey, 'idempotency-key': 'k' })),
  );
  expect([new Set(twins.map((twin) => twin.id)).size, service.calls.length]).toEqual([1, 1]);
  await expect
    .poll(() => listAll(`/runs?workflow=${id}`))
    .toMatchObject([{ id: twins[0].id, status: 'succeeded', version: null }]);
});

test('an integer too large for a double keeps its digits', async () => {
  const id = await create(workflow({}, '', { output: '{{ trigger }}' }));
  const body = new TextEncoder().encode('{"input": [9007199254740993, 9007199254740991, 0.1234567890123456]}');
  expect((await ok('POST', `/workflows/${id}/runs?wait=60`, body)).output).toEqual([
    '9007199254740993',
    9007199254740991,
    0.1234567890123456,
  ]);
});

test('an input past a limit is refused, and an output past one fails its step', async () => {
  const id = await create(workflow({ a: set(['{{ trigger }}', '{{ trigger }}']) }, 'start -> a'));
  expect((await api('POST', `/workflows/${id}/runs`, { input: 'x'.repeat(11 * 2 ** 20) })).status).toBe(413);
  expect(
    (await api('POST', `/workflows/${id}/runs`, { input: JSON.parse('['.repeat(101) + ']'.repeat(101)) })).status,
  ).toBe(400);
  expect((await ok('POST', `/workflows/${id}/runs?wait=60`, { input: 'x'.repeat(6 * 2 ** 20) })).error.message).toMatch(
    /limit of 10 MB/,
  );
});

test('a WebSocket gets a snapshot, and then the steps that change', async () => {
  const started = await begin(workflow({ w: node('flow/wait-event', { event: 'go' }), b: set(1) }, 'start -> w -> b'));
  const { webSocket } = await exports.default.fetch(`${ORIGIN}/api/runs/${started.id}/live`, {
    headers: { ...adminKey, upgrade: 'websocket' },
  });
  const messages = [];
  webSocket.addEventListener('message', ({ data }) => void messages.push(JSON.parse(data)));
  webSocket.accept();
  await ok('POST', `/runs/${started.id}/events/go`);
  await expect.poll(() => messages.at(-1)?.run.status).toBe('succeeded');
  expect(messages[0]).toMatchObject({
    type: 'snapshot',
    steps: expect.arrayContaining([expect.objectContaining({ node: 'start' })]),
  });
  expect(messages.at(-1).steps.at(-1)).toMatchObject({ node: 'b', status: 'succeeded' });
  webSocket.close();
});

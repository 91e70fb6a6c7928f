import { expect, test } from 'vitest';
import { connect, ok, run, stepsOf } from '../../worker/testing/app.ts';
import { node, quickRetry, workflow } from '../../worker/testing/documents.ts';
import { fakeService } from '../../worker/testing/service.ts';
import { createStep, inTurn, reply, TEST_URL } from '../_sdk/testing/kit.ts';
import { request } from './request.ts';

const BY_CURSOR = { by: 'cursor', items: 'data', next: 'next', parameter: 'after' };
const paged = (config, rest) =>
  workflow({ a: node('http/request', config, rest) }, 'start -> a', { output: '{{ steps.a }}' });
const cursorOf = ({ url }) => Number(url.searchParams.get('after'));

test('a list larger than progress may be is read whole, and a failed page is the only one asked for again', async () => {
  const sizes = [10, 3000, 300_000, 10, 0, 10];
  const itemsOf = (page) => (sizes[page] ? [{ page, text: 'x'.repeat(sizes[page]), key: 'key-7f3a91bc' }] : []);
  const service = fakeService((call, count) => {
    const page = cursorOf(call);
    return count === 4 ? 503 : { data: itemsOf(page), next: page < 5 ? page + 1 : null };
  });
  const connection = await connect('http-bearer', { baseUrl: service.url, token: 'key-7f3a91bc' });
  const { output } = await run(paged({ url: 'list', paging: BY_CURSOR }, { connection, ...quickRetry(2) }));
  expect(output.items).toEqual(sizes.flatMap((_, page) => itemsOf(page)).map((item) => ({ ...item, key: '[secret]' })));
  expect([output.pages, output.body.next]).toEqual([6, null]);
  expect(service.calls.map(cursorOf)).toEqual([0, 1, 2, 3, 3, 4, 5]);
});

test('a rate limit between pages costs no attempt, and one that stays does', async () => {
  const limited = () => new Response(null, { status: 429, headers: { 'retry-after': '0' } });
  const service = fakeService((call, count) =>
    count % 2 === 0 ? limited() : { data: [cursorOf(call)], next: cursorOf(call) < 4 ? cursorOf(call) + 1 : '' },
  );
  const document = paged({ url: service.url, paging: BY_CURSOR }, quickRetry(1));
  expect((await run(document)).output.items).toEqual([0, 1, 2, 3, 4]);
  service.answer = (call) => (cursorOf(call) === 0 ? { data: [0], next: 1 } : limited());
  expect((await run(document)).error.message).toMatch('429');
});

test('each page of a POST has its cursor in the body, and an idempotency key of its own', async () => {
  const service = fakeService(({ json }) => ({ data: [json.after ?? 'first'], next: json.after ? null : 'b' }));
  const config = { url: service.url, method: 'POST', body: '{{ trigger }}', paging: { ...BY_CURSOR, sendIn: 'body' } };
  expect((await run(paged(config), { q: 1 })).output.items).toEqual(['first', 'b']);
  expect(service.calls.map(({ json }) => json)).toEqual([{ q: 1 }, { q: 1, after: 'b' }]);
  expect(new Set(service.calls.map(({ headers }) => headers['idempotency-key'])).size).toBe(2);
});

test('a cursor that repeats fails the step with that reason, and is not retried', async () => {
  const service = fakeService(() => ({ data: [1], next: 'same' }));
  const { error } = await run(paged({ url: service.url, paging: BY_CURSOR }));
  expect([error.message, service.calls.length]).toEqual([expect.stringMatching(/cursor of page 2 repeats/), 2]);
});

test('a path to the next page that finds nothing is noted in the log', async () => {
  const ran = await run(paged({ url: fakeService(() => ({ data: [1], more: 'b' })).url, paging: BY_CURSOR }));
  expect((await stepsOf(ran)).a.logs).toEqual([expect.stringContaining('nothing at "next"')]);
});

test('paging that lacks a field of its kind is told of before it runs', async () => {
  const { issues } = await ok('POST', '/validate', paged({ url: TEST_URL, paging: { by: 'cursor', next: 'next' } }));
  expect(issues).toMatchObject([{ node: 'a', field: 'paging.parameter' }]);
});

test('a list stops being read once its items pass the limit on a value', async () => {
  const step = createStep(request, { answer: (_, count) => ({ data: ['x'.repeat(4 * 2 ** 20)], next: count }) });
  await expect(step.run({ url: TEST_URL, paging: BY_CURSOR })).rejects.toThrow(
    'By page 3 the items are over the limit',
  );
});

test('an accepted error on the first page is an output with no items', async () => {
  const step = createStep(request, { answer: inTurn(reply(404, { error: 'gone' })) });
  const output = await step.run({ url: TEST_URL, paging: BY_CURSOR, acceptStatuses: ['404'] });
  expect(output).toMatchObject({ status: 404, body: { error: 'gone' }, items: [], pages: 0 });
});

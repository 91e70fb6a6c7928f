import { expect, test } from 'vitest';
import { nextLinkOf, readPages, valueAtPath } from './index.ts';
import { connectionContext, inTurn, reply } from './testing/kit.ts';

const URL = 'https://service.test/list';

async function read(paging, answer, request = {}, from = undefined) {
  const { calls, context } = connectionContext(undefined, { answer });
  const pages = await Array.fromAsync(readPages(context.http, { request: { url: URL, ...request }, paging, from }));
  return { calls, pages, items: pages.flatMap((page) => page.items), queries: calls.map((call) => call.query) };
}

const byCursor = { by: 'cursor', items: 'data', next: 'next', parameter: 'after' };
const byPage = { by: 'page', parameter: 'page' };
const linked = (items, address) => reply(200, items, { link: `<${address}>; rel="next"` });

test('a cursor goes on past an empty page, replaces the one that was given, and keeps the rest of the query', async () => {
  const answer = inTurn({ data: [1], next: 'a/b=&' }, { data: [], next: 0 }, { data: [2], next: '' });
  const { items, queries, pages } = await read(byCursor, answer, { url: `${URL}?after=s&n=2`, query: { q: 'x y' } });
  expect([items, pages.at(-1).pages]).toEqual([[1, 2], 3]);
  expect(queries).toEqual(['s', 'a/b=&', '0'].map((after) => ({ after, n: '2', q: 'x y' })));
});

test('a cursor can go in the body, at any depth', async () => {
  const paging = { ...byCursor, parameter: 'variables.after', sendIn: 'body' };
  const { calls } = await read(paging, inTurn({ data: [1], next: 'c' }, { data: [2] }), {
    json: { variables: { n: 1 } },
  });
  expect(calls.map((call) => call.body)).toEqual([{ variables: { n: 1 } }, { variables: { n: 1, after: 'c' } }]);
});

test.each([
  ['page', {}, ['1', '2', '3']],
  ['page', { query: { at: 0 } }, ['0', '1', '2']],
  ['offset', {}, ['0', '2', '3']],
  ['offset', { url: `${URL}?at=10` }, ['10', '12', '13']],
])('paging by %s from %j asks for %j', async (by, request, expected) => {
  const { items, queries, pages } = await read({ by, parameter: 'at', max: 2 }, inTurn([1, 2], [3], []), request);
  expect([items, queries.map(({ at }) => at), pages.at(-1).pages]).toEqual([[1, 2, 3], expected, 2]);
});

test('an address may be relative or lack TLS, and is taken whole', async () => {
  const answer = inTurn(linked([1], '?p=2'), linked([2], 'http://service.test/other?p=3'), [3]);
  const { calls } = await read({ by: 'link' }, answer, { url: 'https://al:pw@service.test/list', query: { p: 1 } });
  expect(calls.map(({ origin, path, query, headers }) => [origin + path, query, headers.authorization])).toEqual([
    [URL, { p: '1' }, 'Basic YWw6cHc='],
    [URL, { p: '2' }, 'Basic YWw6cHc='],
    ['https://service.test/other', { p: '3' }, 'Basic YWw6cHc='],
  ]);
});

test('reading goes on from a saved position', async () => {
  const paging = { by: 'url', items: 'value', next: '@odata.nextLink' };
  const answer = ({ query }) => (query.p ? { value: [2] } : { value: [1], '@odata.nextLink': `${URL}?p=2` });
  const saved = JSON.stringify((await read(paging, answer)).pages[0].next);
  expect(await read(paging, answer, {}, JSON.parse(saved))).toMatchObject({ items: [2], pages: [{ pages: 2 }] });
});

test.each([[{}], [{ resultSizeEstimate: 0 }], [{ data: null }], [null]])(
  'the body %j is an empty list',
  async (body) => {
    expect((await read(byCursor, inTurn(body))).items).toEqual([]);
  },
);

test('an accepted 404 ends a counted list, and no other accepted status does', async () => {
  const request = { accept: () => true };
  expect((await read(byPage, inTurn([1], reply(404)), request)).items).toEqual([1]);
  await expect(read(byPage, inTurn([1], reply(503)), request)).rejects.toThrow('503');
  await expect(read(byCursor, inTurn({ data: [1], next: 'a' }, reply(404)), request)).rejects.toThrow('404');
});

test.each([
  [byCursor, (_, count) => ({ data: [count], next: count % 2 ? 'a' : 'b' }), 'cursor of page 3 repeats an earlier one'],
  [{ by: 'link' }, () => linked([1], '?p=2'), 'next address of page 2 repeats'],
  [byPage, [{ id: 1 }], 'Page 2 repeats the page before it. Check that the service takes "page"'],
  [{ ...byPage, max: 2 }, (_, count) => [count], 'past 2 pages'],
  [byCursor, (_, count) => ({ data: [], next: `c${count}` }), 'past 100 pages'],
  [byCursor, { result: { rows: [1] } }, `no list at "data". Set "items" to the list's path: "result.rows"`],
  [byCursor, [1], 'leave "items" out'],
  [byCursor, inTurn({ data: [1], next: 'a' }, { ok: false, error: 'slow down' }), 'slow down'],
  [byCursor, { data: [1], next: { after: 'a' } }, 'The value at "next" is not a cursor'],
  [{ by: 'link' }, () => linked([1], 'https://other.test/2'), 'does not leave https://service.test'],
  [{ by: 'cursor', next: 'next' }, [], 'needs "paging.parameter"'],
])('paging %j fails with its reason', async (paging, answer, reason) => {
  await expect(read(paging, answer)).rejects.toThrow(reason);
});

test.each([
  ['<a>; rel="prev", <b?ids=1,2>; rel="next"', 'b?ids=1,2'],
  ['<a>; title="x, <y>; rel=next"; rel=last, <b>; type="text/json"; REL="Next last"', 'b'],
  ['<a>;rel=next,<b>;rel=last', 'a'],
  ['<a>; rel="next-archive"', undefined],
])('the next link of %s is %s', (header, address) => {
  expect(nextLinkOf(header)).toBe(address);
});

test.each([
  ['data[-1].id', 2],
  ['data.0.id', 1],
  ['meta["next page"]', 'n'],
  ['meta.constructor', undefined],
  ['data.length', undefined],
])('the path %s gives %j', (path, value) => {
  expect(valueAtPath({ data: [{ id: 1 }, { id: 2 }], meta: { 'next page': 'n' } }, path)).toBe(value);
});

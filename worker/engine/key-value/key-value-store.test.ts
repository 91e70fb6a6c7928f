import { runDurableObjectAlarm, runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { expect, test, vi } from 'vitest';
import { api, ok, outputOf, run } from '../../testing/app.ts';
import { node, workflow } from '../../testing/documents.ts';
import { useSettings } from '../../testing/settings.ts';

const step = (slug, config) =>
  workflow({ a: node(`store/${slug}`, config) }, 'start -> a', { output: '{{ steps.a }}' });
const perform = (slug, config) => outputOf(step(slug, config));
const newKey = () => crypto.randomUUID();
const newStore = () => env.KEY_VALUES.getByName(newKey());
const pathOf = (key) => `/store/${encodeURIComponent(key)}`;

test('steps set, get and delete a key, and null is a value like any other', async () => {
  const key = newKey();
  expect(await perform('get', { key })).toEqual({ found: false, value: null });
  expect(await perform('set', { key, value: null })).toEqual({ value: null });
  expect(await perform('get', { key })).toEqual({ found: true, value: null });
  expect([await perform('delete', { key }), await perform('delete', { key })]).toEqual([
    { found: true },
    { found: false },
  ]);
});

test('steps at the same time each get a number of their own, and one gets the claim, under encryption too', async () => {
  useSettings({ RUNNEL_RUN_DATA_KEY: 'a-key-for-run-data-0123456789abcdef' });
  const each = { items: Array(12).fill(0), concurrency: 12 };
  const nodes = {
    add: node('store/add', { key: newKey() }, { each }),
    claim: node('store/claim', { key: newKey() }, { each }),
  };
  const output = { sums: '{{ steps.add.results }}', claims: '{{ steps.claim.results }}' };
  const { sums, claims } = await outputOf(workflow(nodes, 'start -> add, start -> claim', { output }));
  expect(sums.map(({ value }) => value).sort((a, b) => a - b)).toEqual(each.items.map((_, index) => index + 1));
  expect(claims.filter(({ first }) => first)).toHaveLength(1);

  const store = newStore();
  await store.change({ type: 'set', key: 'k', value: 'plain words' }, 'id');
  const rows = (_, { storage }) =>
    ['entries', 'answers'].flatMap((table) => storage.sql.exec(`SELECT * FROM ${table}`).toArray());
  expect(JSON.stringify(await runInDurableObject(store, rows))).not.toContain('plain words');
  for (const { config } of Object.values(nodes)) await ok('DELETE', pathOf(config.key));
});

test.each([
  [
    { type: 'set', value: 1 },
    { found: false, value: 1 },
  ],
  [
    { type: 'add', amount: 2 },
    { found: false, value: 2 },
  ],
  [{ type: 'claim' }, { found: false, value: true }],
  [{ type: 'delete' }, { found: false, value: null }],
])('%j repeated after a later change gives its first answer, and changes nothing', async (change, answer) => {
  const store = newStore();
  expect(await store.change({ key: 'k', ...change }, 'step')).toMatchObject(answer);
  await store.change({ key: 'k', type: 'set', value: 40 }, 'later');
  expect(await store.change({ key: 'k', ...change }, 'step')).toMatchObject(answer);
  expect((await store.find('k')).value).toBe(40);
});

test('a key expires on time, a counter keeps its first expiry, and the alarm frees the room', async () => {
  const store = newStore();
  const start = Date.now();
  const clock = vi.spyOn(Date, 'now');
  const at = (minutes, change) => {
    clock.mockReturnValue(start + minutes * 60_000);
    return store.change({ ttl: '1h', ...change }, newKey());
  };
  const [sums, taken] = [[], []];
  for (const minutes of [0, 59, 60]) {
    sums.push((await at(minutes, { type: 'add', key: 'count', amount: 1 })).value);
    taken.push((await at(minutes, { type: 'claim', key: 'lock' })).found);
  }
  expect([sums, taken]).toEqual([
    [1, 2, 1],
    [false, true, false],
  ]);

  await at(60, { type: 'set', key: 'lasting', value: 1, ttl: undefined });
  clock.mockReturnValue(start + 40 * 86_400_000);
  expect((await store.list('', { limit: 10 })).items.map(({ key }) => key)).toEqual(['lasting']);
  await runDurableObjectAlarm(store);
  const left = (_, { storage }) => storage.sql.exec('SELECT key FROM entries UNION SELECT id FROM answers').toArray();
  expect(await runInDurableObject(store, left)).toEqual([{ key: 'lasting' }]);
});

test.each([
  [[0.1, 0.2], 0.3],
  [[1000.1, -1000], 0.1],
  [[19.99, 5.01, -25], 0],
])('adding %j comes to %d', async (amounts, sum) => {
  const store = newStore();
  for (const amount of amounts) await store.change({ type: 'add', key: 'k', amount }, newKey());
  expect((await store.find('k')).value).toBe(sum);
});

test.each([
  ['add', { amount: 1 }, '7', 'holds "7", which is not a number'],
  ['add', { amount: 2 }, Number.MAX_SAFE_INTEGER, 'too large to be kept exactly'],
  ['set', { value: 'x'.repeat(130 * 1024) }, 1, 'over the limit of 128 KB'],
  ['set', { value: 2, ttl: "{{ 'soon' }}" }, 1, '"soon" is not a time to expire after'],
])('%s fails with its reason, and leaves the key as it was', async (slug, config, value, reason) => {
  const key = newKey();
  await ok('PUT', pathOf(key), { value });
  expect((await run(step(slug, { key, ...config }))).error.message).toContain(reason);
  expect((await ok('GET', pathOf(key))).value).toBe(value);
});

test('the API lists by prefix a page at a time, and takes any text as a key', async () => {
  const prefix = `${newKey()}%_`;
  const keys = ['', ' a?b#c', '%2F', '/../x', 'é😀'].map((end) => prefix + end);
  for (const key of [...keys, prefix.replace('%_', 'zz')]) await ok('PUT', pathOf(key), { value: key, ttl: '1d' });
  const list = `/store?limit=3&prefix=${encodeURIComponent(prefix)}`;
  const first = await ok('GET', list);
  const second = await ok('GET', `${list}&cursor=${encodeURIComponent(first.next)}`);
  expect([...first.items, ...second.items].map(({ key, value }) => [key, value])).toEqual(
    keys.map((key) => [key, key]),
  );
  expect(second.next).toBeNull();
  expect(await perform('get', { key: keys[2] })).toEqual({ found: true, value: keys[2] });
  await ok('DELETE', pathOf(keys[3]));
  expect((await api('GET', pathOf(keys[3]))).status).toBe(404);
  expect((await api('PUT', pathOf('k'.repeat(501)), { value: 1 })).status).toBe(400);
});

import { env } from 'cloudflare:workers';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { writeInSharedBatch } from './shared-batch.ts';

let now = Date.now();
const insert = (value) => writeInSharedBatch(env.DB, [env.DB.prepare('insert into notes values (?)').bind(value)]);
const stored = async () => (await env.DB.prepare('select value from notes order by 1').raw()).flat();

beforeEach(async () => {
  now += 60_000;
  vi.spyOn(Date, 'now').mockReturnValue(now);
  await env.DB.exec('drop table if exists notes; create table notes (value not null)');
});

afterEach(() => vi.restoreAllMocks());

test('a lone write goes at once, and those right behind it share transactions of a bounded size', async () => {
  const batch = vi.spyOn(Object.getPrototypeOf(env.DB), 'batch');
  const values = [...Array(121).keys()];
  const writes = values.map(insert);
  expect(batch).toHaveBeenCalledOnce();
  await Promise.all(writes);
  expect(batch.mock.calls.map(([statements]) => statements.length)).toEqual([1, 100, 20]);
  expect(await stored()).toEqual(values);
});

test('everyone who shared a failed transaction is told', async () => {
  const results = await Promise.allSettled([1, 2, null, 3].map(insert));
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'rejected', 'rejected']);
  expect(await stored()).toEqual([1]);
});

test('when the one who was to write is gone, the others give up, and later writes work', async () => {
  await insert(1);
  vi.spyOn(Object.getPrototypeOf(scheduler), 'wait').mockReturnValueOnce(new Promise(() => {}));
  void insert(2);
  await expect(insert(3)).rejects.toThrow('did not end in time');
  await insert(4);
  expect(await stored()).toEqual([1, 4]);
});

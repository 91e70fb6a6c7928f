import { expect, test } from 'vitest';
import { collectPages } from './paging.ts';

/** Pages of two numbers, up to `total`. */
const numbers = (total) => async (cursor) => {
  const from = Number(cursor ?? 0);
  return { items: [from, from + 1], next: from + 2 < total ? `${from + 2}` : null };
};

test.each([
  [9, { items: [0, 1, 2, 3], hasMore: false, next: undefined }],
  [4, { items: [0, 1, 2, 3], hasMore: false, next: undefined }],
  [3, { items: [0, 1, 2], hasMore: true, next: undefined }],
  [2, { items: [0, 1], hasMore: true, next: '2' }],
])('four items with a limit of %i', async (limit, expected) => {
  expect(await collectPages(limit, numbers(4))).toEqual(expected);
});

test('pages that never end are stopped', async () => {
  expect(await collectPages(10_000, numbers(Infinity))).toMatchObject({ items: { length: 500 }, hasMore: true });
  await expect(collectPages(9, async () => ({ items: [], next: 'same' }))).rejects.toThrow(/same page twice/);
});

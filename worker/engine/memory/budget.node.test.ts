import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { MemoryBudget } from './budget.ts';
import { MemoryHold, roughSize } from './hold.ts';
import { ValueCache } from './value-cache.ts';

const MB = 2 ** 20;
let budget;
const newHold = (signal = new AbortController().signal) => new MemoryHold(signal, budget);

beforeEach(() => {
  vi.useFakeTimers();
  budget = new MemoryBudget();
});
afterEach(() => vi.useRealTimers());

test('32 steps that each take in 9 MB, a little at a time, all finish, and hold at most 17 MB together', async () => {
  let [held, most, finished] = [0, 0, 0];
  const steps = Array.from({ length: 32 }, async () => {
    const hold = newHold();
    for (let chunk = 0; chunk < 36; chunk++) {
      await hold.add(MB / 4);
      held += MB / 4;
      most = Math.max(most, held);
      await new Promise((resolve) => setTimeout(resolve, 3));
    }
    held -= 9 * MB;
    hold.release();
    finished++;
  });
  await vi.runAllTimersAsync();
  await Promise.all(steps);
  expect([finished, vi.getTimerCount()]).toEqual([32, 0]);
  expect(most).toBeLessThanOrEqual(17 * MB);
});

function fill() {
  const holds = [newHold(), newHold()];
  expect([holds[0].add(9 * MB), holds[1].add(8 * MB)]).toEqual([undefined, undefined]);
  return holds;
}

test('with the budget full, a small step goes on, and a large one waits until there is room or it is cancelled', async () => {
  const [first] = fill();
  expect(newHold().add(100_000)).toBeUndefined();
  const cancel = new AbortController();
  const cancelled = expect(newHold(cancel.signal).add(MB)).rejects.toThrow('cancelled');
  const waiter = newHold();
  waiter.add(MB);
  cancel.abort(new Error('cancelled'));
  await vi.advanceTimersByTimeAsync(20_000);
  await cancelled;
  expect([waiter.isWaiting, waiter.waitedMs]).toEqual([true, 20_000]);
  first.release();
  await vi.advanceTimersByTimeAsync(20);
  expect(waiter.isWaiting).toBe(false);
});

test.each([
  ['was reset', 11_000, () => vi.clearAllTimers()],
  ['never ends', 31_000, () => {}],
])('a holder that %s does not keep others waiting for ever', async (_, afterMs, befall) => {
  fill();
  befall();
  const waiter = newHold();
  waiter.add(MB);
  await vi.advanceTimersByTimeAsync(afterMs - 2000);
  expect(waiter.isWaiting).toBe(true);
  await vi.advanceTimersByTimeAsync(2000);
  expect(waiter.isWaiting).toBe(false);
});

test('the caches of all runs share the budget, and give way to bytes in flight', async () => {
  const caches = [1, 2, 3].map(() => new ValueCache(budget));
  const cached = () => caches.map((cache) => cache.has('value'));
  for (const cache of caches) await cache.get('value', 9 * MB, async () => 'text');
  expect(cached()).toEqual([false, true, true]);
  const hold = newHold();
  hold.add(9 * MB);
  expect(cached()).toEqual([false, false, false]);
  expect(await caches[0].get('value', 9 * MB, async () => 'read again')).toBe('read again');

  // As a loop reads its items.
  await caches[0].get('value', 9 * MB);
  hold.add(MB);
  expect(cached()).toEqual([true, false, false]);
});

test('an evicted value that is still in use is not read again', async () => {
  const cache = new ValueCache(budget);
  const items = await cache.get('items', 20 * MB, async () => [1, 2]);
  await cache.get('other', 20 * MB, async () => null);
  expect(await cache.get('items', 20 * MB, async () => 'read again')).toBe(items);
});

test('a rough size is near that of the JSON, and ends on a value that holds itself', () => {
  const value = Array.from({ length: 1000 }, (_, id) => ({ id, name: `Name ${id}`, tags: ['a', 'b'], paid: true }));
  expect(roughSize(value) / JSON.stringify(value).length).toBeCloseTo(1, 0);
  const cycle = {};
  Object.assign(cycle, { left: cycle, right: cycle });
  expect(roughSize(cycle)).toBeGreaterThan(10 * MB);
});

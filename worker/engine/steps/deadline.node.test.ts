import { afterEach, expect, test, vi } from 'vitest';
import { MemoryBudget } from '../memory/budget.ts';
import { MemoryHold } from '../memory/hold.ts';
import { withDeadline } from './deadline.ts';

afterEach(() => vi.useRealTimers());

test("a step's timeout stands still while the step waits for memory, and runs on afterwards", async () => {
  vi.useFakeTimers();
  const { signal } = new AbortController();
  const budget = new MemoryBudget();
  const [other, memory] = [new MemoryHold(signal, budget), new MemoryHold(signal, budget)];
  other.add(10_000_000);
  const onEnd = vi.fn();
  const work = () => memory.add(10_000_000).then(() => new Promise(() => {}));
  withDeadline({ timeout: '1s' }, {}, { signal, memory }, work).catch(onEnd);

  await vi.advanceTimersByTimeAsync(5000);
  other.release();
  await vi.advanceTimersByTimeAsync(900);
  expect(onEnd).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(200);
  expect(onEnd.mock.calls).toMatchObject([[{ message: 'The step timed out after 1s' }]]);
});

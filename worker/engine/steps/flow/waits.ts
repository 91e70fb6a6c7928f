import { delayNode, waitEventNode } from '../../../workflow/builtins/waits.ts';
import { endOfDelay, parseDuration } from '../../../workflow/duration.ts';
import { limits } from '../../../workflow/limits.ts';
import { eventSignal, stepSignal } from '../../journal/inbox.ts';
import { keyOf } from '../../planner/state.ts';
import { StepFailure } from '../../planner/step-failure.ts';
import type { Result, StepTask } from '../task.ts';
import { handle } from './handler.ts';

/** A wait's end is fixed when it begins, and kept as its progress. */
function deadlineOf({ step, services }: StepTask, end: (now: number) => number): number {
  if (typeof step.progress === 'number') return step.progress;
  const deadline = end(services.now());
  if (deadline - services.now() > limits.waitMs) throw new StepFailure('The wait is over the limit of 1 year');
  return deadline;
}

export const timeoutOf = (task: StepTask, timeout: string | undefined) =>
  deadlineOf(task, (now) => now + (parseDuration(timeout ?? '') ?? limits.waitMs));

/** Gives `onSignal`'s result for the first of these signals, or `timedOut` at the deadline. Until then it suspends. */
export async function waitFor(
  task: StepTask,
  { signals, timeout }: { signals: string[]; timeout?: string },
  onSignal: (payload: unknown) => Result,
  timedOut: unknown,
): Promise<Result> {
  const { step, journal, services } = task;
  const until = timeoutOf(task, timeout);
  for (const name of signals) {
    // A paused run can be sent something after its deadline, and before it looks at the clock.
    if ((journal.inbox.peek(name, keyOf(step))?.at ?? 0) > until) continue;
    const signal = journal.inbox.take(name, keyOf(step));
    if (signal) return onSignal((await journal.values.read(signal.payload)) ?? null);
  }
  if (services.now() >= until) return { type: 'succeeded', output: timedOut, ports: ['timeout'] };
  return { type: 'suspended', until, signals, progress: until };
}

export const delay = handle(delayNode, (input, { task }) => {
  const until = deadlineOf(task, (now) =>
    input.for === undefined ? endOfDelay(input.until) : now + (parseDuration(input.for) ?? 0),
  );
  return task.services.now() >= until ? { type: 'succeeded' } : { type: 'suspended', until, progress: until };
});

export const waitEvent = handle(waitEventNode, ({ event, timeout }, { task }) =>
  waitFor(
    task,
    { signals: [stepSignal(keyOf(task.step)), eventSignal(event)], timeout },
    (payload) => ({ type: 'succeeded', output: { payload } }),
    {
      payload: null,
    },
  ),
);

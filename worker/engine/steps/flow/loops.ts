import { loopNode, repeatNode } from '../../../workflow/builtins/loops.ts';
import { parseDuration } from '../../../workflow/duration.ts';
import { formatBytes, limits } from '../../../workflow/limits.ts';
import { readScopeEnd } from '../../journal/storage.ts';
import { passScope } from '../../planner/state.ts';
import { StepFailure } from '../../planner/step-failure.ts';
import type { Result, StepTask } from '../task.ts';
import { type FlowHandler, handle } from './handler.ts';

async function gather({ step, journal }: StepTask, passes: number): Promise<Result> {
  const results: unknown[] = [];
  let size = 0;
  for (let index = 0; index < passes; index++) {
    const collected = readScopeEnd(journal.storage, passScope(step, index))?.output;
    size += collected?.size ?? 0;
    if (size > limits.valueBytes * 1.02) {
      throw new StepFailure(
        `The collected results are over the limit of ${formatBytes(limits.valueBytes)}. Collect less from each pass`,
      );
    }
    results.push((await journal.values.read(collected)) ?? null);
  }
  return { type: 'succeeded', output: { results }, ports: ['done'] };
}

/** A loop's step is performed twice: to plan its passes, and to gather their results. */
function thenGather([type, plan]: [string, FlowHandler]): [string, FlowHandler] {
  return [
    type,
    (node, execution) => {
      const { loop } = execution.task.step;
      return loop ? gather(execution.task, loop.next) : plan(node, execution);
    },
  ];
}

export const loop = thenGather(
  handle(loopNode, ({ items, batchSize = 1, concurrency }, { task: { step, journal } }) => {
    const passes = Math.ceil(items.length / batchSize);
    const steps = passes * Math.max(1, journal.graph.vertices.get(step.node)?.body.length ?? 0);
    if (journal.state.stepCount + steps > limits.stepsPerRun) {
      const most = limits.stepsPerRun.toLocaleString('en');
      throw new StepFailure(
        `${passes} passes would take the run past the limit of ${most} steps. Set a batch size, or split the work between runs`,
      );
    }
    return { type: 'looping', passes, concurrency };
  }),
);

export const repeat = thenGather(
  handle(repeatNode, ({ max, delay }) => {
    const delayMs = parseDuration(delay ?? '');
    if (delayMs && delayMs > limits.waitMs) throw new StepFailure('The delay is over the limit of 1 year');
    return { type: 'looping', passes: max, concurrency: 1, delayMs };
  }),
);

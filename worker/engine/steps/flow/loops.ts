import { loopNode, repeatNode } from '../../../workflow/builtins/loops.ts';
import type { WorkflowNode } from '../../../workflow/document.ts';
import { parseDuration } from '../../../workflow/duration.ts';
import { eachInput, flattenResults } from '../../../workflow/each.ts';
import { formatBytes, limits } from '../../../workflow/limits.ts';
import { passThroughPort } from '../../../workflow/node-type.ts';
import type { Journal } from '../../journal/journal.ts';
import { readScope, readScopeEnd } from '../../journal/storage.ts';
import { passScope, type StoredValue } from '../../planner/state.ts';
import { StepFailure } from '../../planner/step-failure.ts';
import type { Result, StepTask } from '../task.ts';
import { type FlowHandler, handle } from './handler.ts';

/** What a pass collected. Without `collect`, an item of `each` gives its step's own value. */
function resultOfPass({ storage }: Journal, { each }: WorkflowNode, scope: string): StoredValue | undefined {
  if (!each || each.collect !== undefined) return readScopeEnd(storage, scope)?.output;
  const [step] = readScope(storage, scope);
  if (!step?.error) return step?.output;
  const json = JSON.stringify({ error: { message: step.error.message } });
  return { size: json.length, json };
}

async function gather(node: WorkflowNode, { step, journal }: StepTask, passes: number): Promise<Result> {
  const results: unknown[] = [];
  let size = 0;
  for (let index = 0; index < passes; index++) {
    const collected = resultOfPass(journal, node, passScope(step, index));
    size += collected?.size ?? 0;
    if (size > limits.valueBytes * 1.02) {
      throw new StepFailure(
        `The collected results are over the limit of ${formatBytes(limits.valueBytes)}. Collect less from each pass`,
      );
    }
    results.push((await journal.values.read(collected)) ?? null);
  }
  const { flatten } = node.each ?? node.config;
  const output = { results: flatten === true ? flattenResults(results) : results };
  return { type: 'succeeded', output, ports: [passThroughPort(node)] };
}

/** A loop's step is performed twice: to plan its passes, and to gather their results. */
function thenGather([type, plan]: [string, FlowHandler]): [string, FlowHandler] {
  return [
    type,
    (node, execution) => {
      const { loop } = execution.task.step;
      return loop ? gather(node, execution.task, loop.next) : plan(node, execution);
    },
  ];
}

function planPasses({ step, journal }: StepTask, passes: number, concurrency: number, fix: string): Result {
  const steps = passes * Math.max(1, journal.graph.vertices.get(step.node)?.body.length ?? 0);
  if (journal.state.stepCount + steps > limits.stepsPerRun) {
    const most = limits.stepsPerRun.toLocaleString('en');
    throw new StepFailure(`${passes} passes would take the run past the limit of ${most} steps. ${fix}`);
  }
  return { type: 'looping', passes, concurrency };
}

export const loop = thenGather(
  handle(loopNode, ({ items, batchSize = 1, concurrency }, { task }) =>
    planPasses(
      task,
      Math.ceil(items.length / batchSize),
      concurrency,
      'Set a batch size, or split the work between runs',
    ),
  ),
);

/** Any step that has `each`. */
export const runForEach: FlowHandler = async (node, execution) => {
  const { task } = execution;
  if (task.step.loop) return gather(node, task, task.step.loop.next);
  const { items, concurrency } = await execution.parseInput(node, eachInput);
  return planPasses(task, items.length, concurrency, 'Use a Loop with a batch size, or split the work between runs');
};

export const repeat = thenGather(
  handle(repeatNode, ({ max, delay }) => {
    const delayMs = parseDuration(delay ?? '');
    if (delayMs && delayMs > limits.waitMs) throw new StepFailure('The delay is over the limit of 1 year');
    return { type: 'looping', passes: max, concurrency: 1, delayMs };
  }),
);

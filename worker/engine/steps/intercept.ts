import { type InterceptedStep, messageOf, type StepReport } from '../../../plugins/_sdk/index.ts';
import { keyOf } from '../planner/state.ts';
import { StepFailure } from '../planner/step-failure.ts';
import type { StepExecution } from './execution.ts';
import type { Result } from './task.ts';

function toReport(work: Promise<Result>, { masker }: StepExecution): Promise<StepReport> {
  return work.then(
    ({ type, output }) =>
      type === 'suspended' ? { status: 'waiting' } : { status: 'succeeded', output: masker.value(output) },
    (error: unknown) => ({ status: 'failed', message: masker.text(messageOf(error)) }),
  );
}

/** Does a step's work inside the run's interceptors, the first outermost. Once the work has begun, its result stands. */
export async function intercept(
  execution: StepExecution,
  doWork: (execution: StepExecution) => Promise<Result>,
): Promise<Result> {
  const { step, services, journal } = execution.task;
  const node = journal.graph.vertices.get(step.node)?.node;
  if (!node) return doWork(execution);
  const attempt = step.suspended ? step.attempts : step.attempts + 1;
  const facts: InterceptedStep = { key: keyOf(step), node: node.id, type: node.type, label: node.label, attempt };
  const around = services.interceptors?.filter(({ aroundStep }) => aroundStep) ?? [];
  let work: Promise<Result> | undefined;
  let refusal: unknown = new StepFailure('An interceptor did not let the step run');

  async function enter(depth: number): Promise<StepReport> {
    const interceptor = around[depth];
    if (!interceptor) {
      work ??= doWork(execution);
      return toReport(work, execution);
    }
    let inner: Promise<StepReport> | undefined;
    try {
      await interceptor.aroundStep?.(facts, () => {
        inner ??= enter(depth + 1);
        return inner;
      });
    } catch (error) {
      if (inner) console.error(`An interceptor failed after step ${facts.key} of run ${journal.header.id}`, error);
      else refusal = error;
    }
    return inner ?? { status: 'failed', message: messageOf(refusal) };
  }

  await enter(0);
  return work ?? Promise.reject(refusal);
}

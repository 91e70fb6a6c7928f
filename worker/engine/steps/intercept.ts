import { type InterceptedStep, messageOf, type StepReport } from '../../../plugins/_sdk/index.ts';
import { StepFailure } from '../errors.ts';
import { keyOf } from '../planner/state.ts';
import type { Performance } from './performance.ts';
import type { Result } from './task.ts';

function toReport(work: Promise<Result>, { masker }: Performance): Promise<StepReport> {
  return work.then(
    ({ type, output }) =>
      type === 'suspended' ? { status: 'waiting' } : { status: 'succeeded', output: masker.value(output) },
    (error: unknown) => ({ status: 'failed', message: masker.text(messageOf(error)) }),
  );
}

/** Does a step's work inside the run's interceptors, the first outermost. Once the work has begun, its result stands. */
export async function intercept(
  performance: Performance,
  doWork: (performance: Performance) => Promise<Result>,
): Promise<Result> {
  const { step, world, journal } = performance.task;
  const node = journal.graph.vertices.get(step.node)?.node;
  if (!node) return doWork(performance);
  const attempt = step.suspended ? step.attempts : step.attempts + 1;
  const facts: InterceptedStep = { key: keyOf(step), node: node.id, type: node.type, label: node.label, attempt };
  const around = world.interceptors?.filter(({ aroundStep }) => aroundStep) ?? [];
  let work: Promise<Result> | undefined;
  let refusal: unknown = new StepFailure('An interceptor did not let the step run');

  async function enter(depth: number): Promise<StepReport> {
    const interceptor = around[depth];
    if (!interceptor) {
      work ??= doWork(performance);
      return toReport(work, performance);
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

import { ActionError, messageOf } from '../../../plugins/_sdk/index.ts';
import { isTransient } from '../../store/transient.ts';
import { actions } from '../catalogue.ts';
import { StepFailure } from '../errors.ts';
import { flowHandlers } from '../flow/index.ts';
import type { Outcome, RunEvent } from '../planner/events.ts';
import { SCOPE_END, type StepData } from '../planner/state.ts';
import { toLimitedJson } from '../run/values.ts';
import { performAction } from './action.ts';
import { intercept } from './intercept.ts';
import { Performance } from './performance.ts';
import { endScope } from './scope-end.ts';
import type { Result, StepTask } from './task.ts';

const MESSAGE_LENGTH = 1000;

async function doWork(performance: Performance): Promise<Result> {
  const { step, journal, answer } = performance.task;
  const node = journal.graph.vertices.get(step.node)?.node;
  if (!node) return endScope(performance);

  const answered = await answer?.(node, step, () => performance.resolveInput(node));
  if (answered) return answered;
  const handler = flowHandlers.get(node.type);
  if (handler) return handler(node, performance);
  const action = actions.get(node.type);
  if (action) return performAction(node, action, performance);
  throw new StepFailure(`The node type "${node.type}" is no longer installed`);
}

function toFailure(error: unknown, { task, masker }: Performance): Outcome {
  const { step, world } = task;
  const subject = step.node !== SCOPE_END ? '' : step.scope ? 'At the end of a pass: ' : "In the workflow's output: ";
  const full = subject + masker.text(messageOf(error));
  const message = full.length > MESSAGE_LENGTH ? `${full.slice(0, MESSAGE_LENGTH).toWellFormed()}…` : full;
  const canRetry = error instanceof ActionError ? error.retry : !(error instanceof StepFailure) && isTransient(error);
  const afterMs = error instanceof ActionError ? error.retryAfterMs : undefined;
  return { type: 'failed', message, retry: canRetry ? { jitter: world.random(), afterMs } : undefined };
}

/** Does one step's work and stores its data. Every way that it can end, failure too, comes back as an event. */
export async function performStep(task: StepTask): Promise<RunEvent> {
  const performance = new Performance(task);
  const data: StepData = {};
  let outcome: Outcome;
  try {
    const { output, ...result } = await (task.world.interceptors
      ? intercept(performance, doWork)
      : doWork(performance));
    outcome = result;
    Object.assign(data, await performance.storeInput());
    if (output !== undefined) {
      const what = task.step.node === SCOPE_END ? 'The result' : "The step's output";
      data.output = await task.journal.values.put(toLimitedJson(performance.masker.value(output), what));
    }
  } catch (error) {
    outcome = toFailure(error, performance);
    // The input helps to explain the failure, unless it is the very thing that cannot be stored.
    Object.assign(data, await performance.storeInput().catch(() => undefined));
  }
  return { type: 'performed', step: task.step, outcome, data: { ...data, ...(await performance.storeLog()) } };
}

import { ActionError, messageOf } from '../../../plugins/_sdk/index.ts';
import { isTransient } from '../../store/transient.ts';
import { TURN_TYPE } from '../../workflow/graph.ts';
import { isAgent } from '../../workflow/node-type.ts';
import type { Outcome, RunEvent } from '../planner/events.ts';
import { SCOPE_END, type StepData, vertexAt } from '../planner/state.ts';
import { StepFailure } from '../planner/step-failure.ts';
import { actions } from '../registry/catalogue.ts';
import { executeAction } from './action.ts';
import { steerAgent, takeTurn } from './agent.ts';
import { StepExecution } from './execution.ts';
import { flowHandlers } from './flow/index.ts';
import { runForEach } from './flow/loops.ts';
import { intercept } from './intercept.ts';
import { endScope } from './scope-end.ts';
import type { Result, StepTask } from './task.ts';

const MESSAGE_LENGTH = 1000;

async function doWork(execution: StepExecution): Promise<Result> {
  const { step, journal, answer } = execution.task;
  const node = vertexAt(journal.graph, step)?.node;
  if (!node) return endScope(execution);

  const answered = await answer?.(node, step, () => execution.resolveInput(node));
  if (answered) return answered;
  if (isAgent(node)) return steerAgent(node, execution);
  if (node.type === TURN_TYPE) return takeTurn(node, execution);
  const handler = node.each ? runForEach : flowHandlers.get(node.type);
  if (handler) return handler(node, execution);
  const action = actions.get(node.type);
  if (action) return executeAction(node, action, execution);
  throw new StepFailure(`The node type "${node.type}" is no longer installed`);
}

function toFailure(error: unknown, { task, masker }: StepExecution): Outcome {
  const { step, services } = task;
  const subject = step.node !== SCOPE_END ? '' : step.scope ? 'At the end of a pass: ' : "In the workflow's output: ";
  const full = subject + masker.text(messageOf(error));
  const message = full.length > MESSAGE_LENGTH ? `${full.slice(0, MESSAGE_LENGTH).toWellFormed()}…` : full;
  const canRetry = error instanceof ActionError ? error.retry : !(error instanceof StepFailure) && isTransient(error);
  const afterMs = error instanceof ActionError ? error.retryAfterMs : undefined;
  return { type: 'failed', message, retry: canRetry ? { jitter: services.random(), afterMs } : undefined };
}

/** Does one step's work and stores its data. Every way that it can end, failure too, comes back as an event. */
export async function executeStep(task: StepTask): Promise<RunEvent> {
  const execution = new StepExecution(task);
  const data: StepData = {};
  let outcome: Outcome;
  try {
    const { output, ...result } = await (task.services.interceptors ? intercept(execution, doWork) : doWork(execution));
    outcome = result;
    Object.assign(data, await execution.storeInput());
    if (output !== undefined) {
      const what = task.step.node === SCOPE_END ? 'The result' : "The step's output";
      data.output = await execution.storeValue(execution.masker.value(output), what);
    }
  } catch (error) {
    outcome = toFailure(error, execution);
    // The input helps to explain the failure, unless it is the very thing that cannot be stored.
    Object.assign(data, await execution.storeInput().catch(() => undefined));
  }
  return { type: 'performed', step: task.step, outcome, data: { ...data, ...(await execution.storeLog()) } };
}

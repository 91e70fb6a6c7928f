import { type Action, type ActionContext, createHttp, type HttpHost, Suspension } from '../../../plugins/_sdk/index.ts';
import type { WorkflowNode } from '../../workflow/document.ts';
import { describeOutputMismatch } from '../../workflow/issues.ts';
import { limits } from '../../workflow/limits.ts';
import { classesChosen } from '../../workflow/node-type.ts';
import { idOfStep } from '../journal/header.ts';
import type { StoredValue } from '../planner/state.ts';
import { StepFailure } from '../planner/step-failure.ts';
import { acceptedConnections } from '../registry/catalogue.ts';
import { credentialOf } from './credential.ts';
import { withDeadline } from './deadline.ts';
import type { StepExecution } from './execution.ts';
import { maskedFiles } from './masked-files.ts';
import { meteredServices } from './metered-services.ts';
import { savedListsIn } from './saved-lists.ts';
import type { Result } from './task.ts';
import { evaluateEach, runCode } from './user-code.ts';

const PROGRESS_SIZE = 128 * 1024;

async function openCredential(
  node: WorkflowNode,
  action: Action,
  { task, masker }: StepExecution,
): Promise<HttpHost['credential']> {
  const accepted = acceptedConnections(action);
  if (!node.connection || accepted.length === 0) return undefined;
  const connection = await task.services.connection(node.connection);
  if (!connection)
    throw new StepFailure(`There is no connection named "${node.connection}". Add it, or choose another`);
  const type = accepted.find((candidate) => candidate.type === connection.type);
  if (!type) {
    const needed = action.takesAnyService
      ? 'one that has a base URL'
      : accepted.map((candidate) => candidate.type).join(' or ');
    throw new StepFailure(
      `The connection "${connection.name}" is of type ${connection.type}, and this step needs ${needed}`,
    );
  }
  return credentialOf(type, connection, masker);
}

/** Progress is stored like any other value of the run, so that a codec covers it. */
function storeProgress(progress: unknown, { masker, task }: StepExecution): Promise<StoredValue> {
  const json = JSON.stringify(masker.value(progress) ?? null);
  if (json.length > PROGRESS_SIZE)
    throw new StepFailure(`An action's saved progress must stay under ${PROGRESS_SIZE / 1024} KB`);
  return task.journal.values.put(json);
}

function contextFor(
  execution: StepExecution,
  credential: HttpHost['credential'],
  progress: unknown,
  signal: AbortSignal,
): ActionContext {
  const { step, services, journal, commit } = execution.task;
  const { fetch, files } = meteredServices(execution.task);
  return {
    // Worked out on demand: most steps only compute, and hashing would be a good part of their time.
    get idempotencyKey() {
      return idOfStep(journal.header, step);
    },
    attempt: step.suspended ? step.attempts : step.attempts + 1,
    signal,
    limits,
    connection: credential?.values,
    http: createHttp({ fetch, signal, limits, credential }),
    admitSocket: services.admitSocket,
    files: credential ? maskedFiles(files, execution.masker) : files,
    publish: services.publish,
    store: services.store,
    log: (message) => execution.log(message),
    runJavaScript: (code, input) => runCode(execution, code, input),
    evaluateEach: (expression, items, input) => evaluateEach(execution, expression, items, input),
    progress,
    async saveProgress(saved) {
      // An attempt that has timed out may still be running, and must not speak for the next one.
      signal.throwIfAborted();
      await commit({ type: 'progress-saved', step, progress: await storeProgress(saved, execution) });
    },
    savedLists: savedListsIn(journal.values, execution.masker),
    resumeAfter: (delayMs, saved) => new Suspension(delayMs, saved),
  };
}

export async function executeAction(node: WorkflowNode, action: Action, execution: StepExecution): Promise<Result> {
  const result = await runAction(node, action, await execution.parseInput(node, action.input), execution);
  return result.type === 'succeeded' ? { ...result, ports: classesChosen(node, result.output) } : result;
}

export async function runAction(
  node: WorkflowNode,
  action: Action,
  input: unknown,
  execution: StepExecution,
): Promise<Result> {
  const { task } = execution;
  const credential = await openCredential(node, action, execution);
  const progress = await task.journal.values.read(task.step.progress as StoredValue | undefined);
  const run = (signal: AbortSignal) => action.run(input, contextFor(execution, credential, progress, signal));

  let output: unknown;
  if (action.effect === false) {
    output = await run(task.signal);
  } else {
    const data = await execution.storeInput();
    // The call may take minutes, and all that it needs of what its templates read is the input.
    task.memory.shrinkTo((data.input ?? task.step.input)?.size ?? 0);
    await task.commit({ type: 'attempt-began', step: task.step, kind: 'effect', data });
    output = await withDeadline(node, action, task, run);
  }
  if (!(output instanceof Suspension)) {
    const mismatch = describeOutputMismatch(action.output, output);
    if (mismatch) execution.log(mismatch);
    return { type: 'succeeded', output };
  }
  return {
    type: 'suspended',
    until: task.services.now() + Math.min(output.delayMs, limits.waitMs),
    progress: await storeProgress(output.progress, execution),
  };
}

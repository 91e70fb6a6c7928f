import {
  type Action,
  type ActionContext,
  ActionError,
  connectionTypesOf,
  createHttp,
  type HttpHost,
  Suspension,
} from '../../../plugins/_sdk/index.ts';
import type { WorkflowNode } from '../../workflow/document.ts';
import { parseDuration } from '../../workflow/duration.ts';
import { limits } from '../../workflow/limits.ts';
import { StepFailure } from '../errors.ts';
import type { StoredValue } from '../planner/state.ts';
import { idOfStep } from '../run/header.ts';
import { maskedFiles } from './masked-files.ts';
import type { Performance } from './performance.ts';
import type { Result } from './task.ts';
import { evaluateEach, runCode } from './user-code.ts';

const DEFAULT_TIMEOUT_MS = 60_000;
const PROGRESS_SIZE = 128 * 1024;

async function openCredential(
  node: WorkflowNode,
  action: Action,
  { task, masker }: Performance,
): Promise<HttpHost['credential']> {
  const accepted = connectionTypesOf(action);
  if (!node.connection || accepted.length === 0) return undefined;
  const connection = await task.world.connection(node.connection);
  if (!connection)
    throw new StepFailure(`There is no connection named "${node.connection}". Add it, or choose another`);
  const type = accepted.find((candidate) => candidate.type === connection.type);
  if (!type) {
    const needed = accepted.map((candidate) => candidate.type).join(' or ');
    throw new StepFailure(
      `The connection "${connection.name}" is of type ${connection.type}, and this step needs ${needed}`,
    );
  }
  const values = { ...connection.settings, ...connection.secrets };
  masker.add([connection.secrets, type.derivedSecrets?.(values)]);
  return { type, values };
}

/** Progress is stored like any other value of the run, so that a codec covers it. */
function storeProgress(progress: unknown, { masker, task }: Performance): Promise<StoredValue> {
  const json = JSON.stringify(masker.value(progress) ?? null);
  if (json.length > PROGRESS_SIZE)
    throw new StepFailure(`An action's saved progress must stay under ${PROGRESS_SIZE / 1024} KB`);
  return task.journal.values.put(json);
}

function contextFor(
  performance: Performance,
  credential: HttpHost['credential'],
  progress: unknown,
  signal: AbortSignal,
): ActionContext {
  const { step, world, journal, commit } = performance.task;
  return {
    // Worked out on demand: most steps only compute, and hashing would be a good part of their time.
    get idempotencyKey() {
      return idOfStep(journal.header, step);
    },
    attempt: step.suspended ? step.attempts : step.attempts + 1,
    signal,
    limits,
    connection: credential?.values,
    http: createHttp({ fetch: world.fetch, signal, limits, credential }),
    admitSocket: world.admitSocket,
    files: credential ? maskedFiles(world.files, performance.masker) : world.files,
    publish: world.publish,
    log: (message) => performance.log(message),
    runJavaScript: (code, input) => runCode(performance, code, input),
    evaluateEach: (expression, items, input) => evaluateEach(performance, expression, items, input),
    progress,
    async saveProgress(saved) {
      // An attempt that has timed out may still be running, and must not speak for the next one.
      signal.throwIfAborted();
      await commit({ type: 'progress-saved', step, progress: await storeProgress(saved, performance) });
    },
    resumeAfter: (delayMs, saved) => new Suspension(delayMs, saved),
  };
}

/** Ends with the timeout or a cancel, even if the work ignores its signal. */
async function withDeadline(
  node: WorkflowNode,
  action: Action,
  cancelled: AbortSignal,
  work: (signal: AbortSignal) => unknown,
): Promise<unknown> {
  const timeoutMs = parseDuration(node.timeout ?? '') ?? action.timeoutMs ?? DEFAULT_TIMEOUT_MS;
  const controller = new AbortController();
  const stopped = Promise.withResolvers<never>();
  const stop = (reason: unknown) => {
    stopped.reject(reason);
    controller.abort(reason);
  };
  const onCancel = () => stop(cancelled.reason);
  const timer = setTimeout(
    () => stop(new ActionError(`The step timed out after ${node.timeout ?? `${timeoutMs / 1000}s`}`, { retry: true })),
    timeoutMs,
  );
  cancelled.addEventListener('abort', onCancel);
  try {
    return await Promise.race([stopped.promise, work(controller.signal)]);
  } finally {
    clearTimeout(timer);
    cancelled.removeEventListener('abort', onCancel);
  }
}

export async function performAction(node: WorkflowNode, action: Action, performance: Performance): Promise<Result> {
  const { task } = performance;
  const input = await performance.parseInput(node, action.input);
  const credential = await openCredential(node, action, performance);
  const progress = await task.journal.values.read(task.step.progress as StoredValue | undefined);
  const run = (signal: AbortSignal) => action.run(input, contextFor(performance, credential, progress, signal));

  let output: unknown;
  if (action.effect === false) {
    output = await run(task.signal);
  } else {
    await task.commit({ type: 'attempt-began', step: task.step, kind: 'effect', data: await performance.storeInput() });
    output = await withDeadline(node, action, task.signal, run);
  }
  if (!(output instanceof Suspension)) return { type: 'succeeded', output };
  return {
    type: 'suspended',
    until: task.world.now() + Math.min(output.delayMs, limits.waitMs),
    progress: await storeProgress(output.progress, performance),
  };
}

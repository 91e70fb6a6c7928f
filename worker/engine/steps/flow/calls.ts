import { runSequenceNode, runWorkflowNode } from '../../../workflow/builtins/calls.ts';
import { parseDuration } from '../../../workflow/duration.ts';
import { limits } from '../../../workflow/limits.ts';
import { isRefusal } from '../../../workflow/refusal.ts';
import { hasEnded, type Run } from '../../../workflow/run.ts';
import { idOfStep } from '../../journal/header.ts';
import { childSignal } from '../../journal/inbox.ts';
import { enqueue } from '../../journal/messages.ts';
import { toLimitedJson } from '../../journal/values.ts';
import type { StoredValue } from '../../planner/state.ts';
import { StepFailure } from '../../planner/step-failure.ts';
import type { Result, StepTask } from '../task.ts';
import { handle } from './handler.ts';

/** A child wakes its parent when it ends. This is only a net under that. */
const RECHECK_MS = 6 * 3_600_000;

/** Starts the step's nth child unless it has, and says how it stands. Its id follows from the step, so it starts once. */
async function callChild(
  task: StepTask,
  position: number,
  workflow: string,
  input: unknown,
  progress: unknown,
): Promise<Run> {
  const { step, journal, services } = task;
  if ((journal.header.depth ?? 0) >= limits.subWorkflowDepth) {
    throw new StepFailure(`Workflows call each other deeper than the limit of ${limits.subWorkflowDepth} levels`);
  }
  const id = idOfStep(journal.header, step, position, workflow);
  const isFirstLook = step.child !== id;
  // Stored first, so that a cancel finds the child whenever it comes.
  if (isFirstLook) await task.commit({ type: 'progress-saved', step, progress, child: id });
  journal.inbox.clear(childSignal(id));
  return services.startChild({ id, workflow, input, retry: isFirstLook });
}

function awaitChild({ services, journal, step }: StepTask, child: Run, progress: unknown): Result {
  const timeout = journal.graph.vertices.get(step.node)?.node.timeout;
  const deadline = step.startedAt + (parseDuration(timeout ?? '') ?? Number.POSITIVE_INFINITY);
  if (services.now() >= deadline) {
    enqueue(journal.storage, { type: 'cancel-child', child: child.id });
    throw new StepFailure(`The step timed out after ${timeout}, and its run ${child.id} was cancelled`);
  }
  return {
    type: 'suspended',
    until: Math.min(deadline, services.now() + RECHECK_MS),
    signals: [childSignal(child.id)],
    progress,
  };
}

function describeFailure({ id, workflow, status, error }: Run): string {
  // Through several levels of calls, only the run that has the cause is named.
  if (error && /^Run \w+ of workflow /.test(error.message)) return error.message;
  const ending =
    status === 'cancelled' ? 'was cancelled' : `failed${error?.node ? ` at "${error.node}"` : ''}: ${error?.message}`;
  return `Run ${id} of workflow ${workflow} ${ending}`;
}

export const runWorkflow = handle(runWorkflowNode, async ({ workflow, input = {} }, { task }) => {
  const child = await callChild(task, 0, workflow, input, null);
  if (!hasEnded(child.status)) return awaitChild(task, child, null);
  if (child.status !== 'succeeded') throw new StepFailure(describeFailure(child));
  return { type: 'succeeded', output: { runId: child.id, output: child.output } };
});

type SequenceResult = Pick<Run, 'workflow' | 'status' | 'output' | 'error'> & { runId: string | null };

export const runSequence = handle(runSequenceNode, async ({ workflows, input = {}, continueOnFailure }, { task }) => {
  const { values } = task.journal;
  const finished = [...((task.step.progress as StoredValue[] | null | undefined) ?? [])];

  for (const workflow of workflows.slice(finished.length)) {
    let result: SequenceResult;
    try {
      const child = await callChild(task, finished.length, workflow, input, [...finished]);
      if (!hasEnded(child.status)) return awaitChild(task, child, finished);
      if (child.status !== 'succeeded' && !continueOnFailure) throw new StepFailure(describeFailure(child));
      result = { workflow, runId: child.id, status: child.status, output: child.output, error: child.error };
    } catch (error) {
      if (!continueOnFailure || !isRefusal(error)) throw error;
      result = { workflow, runId: null, status: 'failed', output: null, error: { message: error.message, node: null } };
    }
    finished.push(await values.put(toLimitedJson(result, "A workflow's result")));
  }

  const results: SequenceResult[] = [];
  for (const stored of finished) results.push((await values.read(stored)) as SequenceResult);
  const succeeded = results.filter(({ status }) => status === 'succeeded').length;
  return {
    type: 'succeeded',
    output: { results, succeeded, failed: results.length - succeeded, total: results.length },
  };
});

import { limits } from '../../workflow/limits.ts';
import { Run, type Workflow } from './run.ts';
import { describeError, StepError } from './step-error.ts';
import { type Json, json } from './values.ts';

interface ChildRun {
  workflow: string;
  runId: string;
  status: string;
  output: Json;
  error: { message: string; node: string | null } | null;
}

/** A called workflow runs inside its caller's run, under keys of its own. */
async function call(run: Run, node: string, position: string, workflow: Workflow, input: unknown): Promise<ChildRun> {
  const { host, root, depth } = run.place;
  if (depth >= limits.subWorkflowDepth) {
    throw new StepError(node, `Workflows call each other deeper than the limit of ${limits.subWorkflowDepth} levels`);
  }
  const key = run.keyOf(node) + position;
  const child = new Run({ host, root, id: `${root}.${key}`, workflow: workflow.id, path: `${key}/`, depth: depth + 1 });
  const about = { workflow: workflow.id, runId: child.id };
  try {
    const output = await workflow(child, input === undefined ? {} : json(input));
    return { ...about, status: 'succeeded', output: json(output) ?? null, error: null };
  } catch (error) {
    return { ...about, status: 'failed', output: null, error: describeError(error) };
  }
}

function throwIfFailed(node: string, { runId, workflow, error }: ChildRun): void {
  if (!error) return;
  const place = error.node ? ` at "${error.node}"` : '';
  throw new StepError(node, `Run ${runId} of workflow ${workflow} failed${place}: ${error.message}`);
}

export async function runWorkflow(
  run: Run,
  node: string,
  workflow: Workflow,
  { input }: { input?: unknown } = {},
): Promise<{ runId: string; output: Json }> {
  const child = await call(run, node, '', workflow, input);
  throwIfFailed(node, child);
  return { runId: child.runId, output: child.output };
}

export async function runSequence(
  run: Run,
  node: string,
  workflows: Workflow[],
  { input, continueOnFailure }: { input?: unknown; continueOnFailure?: unknown } = {},
): Promise<{ results: ChildRun[]; succeeded: number; failed: number; total: number }> {
  const results: ChildRun[] = [];
  for (const workflow of workflows) {
    const child = await call(run, node, `[${results.length}]`, workflow, input);
    if (String(continueOnFailure) !== 'true') throwIfFailed(node, child);
    results.push(child);
  }
  const failed = results.filter(({ error }) => error).length;
  return { results, succeeded: results.length - failed, failed, total: results.length };
}

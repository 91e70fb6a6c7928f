import { type Host, Run, type Workflow } from './run.ts';
import { describeError } from './step-error.ts';
import { type Json, json } from './values.ts';

export interface Start {
  /** The id of the trigger node to start at. */
  trigger: string;
  /** What templates see as `trigger`. */
  input: Json;
}

export interface Project {
  workflow: Workflow;
  /** Runs after the workflow has failed, with the failure as its input. */
  onFailure?: Workflow;
  /** Set this when a step waits for an event or an approval. */
  listens?: boolean;
}

/** Runs a workflow to its end, and gives its output. */
export async function startRun(host: Host, id: string, project: Project, start: Start): Promise<Json> {
  const { workflow, onFailure } = project;
  const place = { host, id, root: id, workflow: workflow.id, path: '', depth: 0 };
  try {
    return json(await workflow(new Run({ ...place, startedBy: start.trigger }), start.input)) ?? null;
  } catch (error) {
    const failure = describeError(error);
    const report = { run: { id, workflow: workflow.id, status: 'failed', error: failure }, error: failure };
    const handling = new Run({ ...place, id: `${id}.failure`, workflow: onFailure?.id ?? '', path: '(failure)/' });
    await onFailure?.(handling, report).catch((cause) => console.error('The failure workflow failed too:', cause));
    throw error;
  }
}

/** For a platform that keeps only the message of a failed run's error. */
export function throwWithNode(error: unknown): never {
  const { message, node } = describeError(error);
  throw node === null ? error : new Error(`${node}: ${message}`);
}

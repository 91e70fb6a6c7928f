import { callRun, startRun } from '../../engine/client.ts';
import { defaultTrigger } from '../../engine/launch.ts';
import { derivedId, randomId } from '../../store/ids.ts';
import { isTrigger } from '../../workflow/document.ts';
import { Refusal } from '../../workflow/refusal.ts';
import type { Run } from '../../workflow/run.ts';
import type { Asker } from '../route.ts';
import { pinVersion, type VersionChoice } from '../workflows/operations.ts';

export interface RunOptions {
  input?: unknown;
  version?: VersionChoice;
  /** The id of the trigger node to start at. */
  trigger?: string;
  idempotencyKey?: string | null;
  waitMs?: number;
}

export async function runWorkflow(asker: Asker, workflowId: string, options: RunOptions): Promise<Run> {
  const { input = {}, version = 'draft', trigger, idempotencyKey, waitMs } = options;
  const { env, workspaceId, origin } = asker;
  const pinned = await pinVersion(asker, workflowId, version);
  if (trigger !== undefined && !pinned.document.nodes.some((node) => node.id === trigger && isTrigger(node))) {
    throw new Refusal('invalid', `The workflow has no trigger "${trigger}"`);
  }
  const id = idempotencyKey ? derivedId(workflowId, 'api', idempotencyKey) : randomId();
  const triggerId = trigger ?? defaultTrigger(pinned.document).id;
  return startRun(env, { ...pinned, id, workspaceId, workflowId, origin, triggerId, input }, waitMs);
}

export const readRun = ({ env, workspaceId }: Asker, id: string, waitMs = 0) =>
  callRun(env, id, (run) => run.read(workspaceId, waitMs));

export const controlRun = ({ env, workspaceId }: Asker, id: string, action: 'cancel' | 'pause' | 'resume') =>
  callRun(env, id, (run) => run[action](workspaceId));

/** Goes on from the failed steps, on the version that ran or on a corrected one. */
export async function retryRun(asker: Asker, id: string, version?: VersionChoice): Promise<Run> {
  const corrected =
    version === undefined ? undefined : await pinVersion(asker, (await readRun(asker, id)).workflow, version);
  return callRun(asker.env, id, (run) => run.retry(asker.workspaceId, corrected));
}

/** Starts a new run with an old one's input. */
export async function rerun(asker: Asker, id: string, version?: VersionChoice): Promise<Run> {
  const { env, workspaceId, origin } = asker;
  const source = await callRun(env, id, (run) => run.source(workspaceId));
  if (version !== undefined)
    return runWorkflow(asker, source.workflowId, { input: source.input, trigger: source.triggerId, version });
  return startRun(env, { ...source, id: randomId(), workspaceId, origin });
}

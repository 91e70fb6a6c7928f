import { publishedOnly, toReceipt } from '../auth/restrictions.ts';
import { defaultTrigger } from '../engine/client/launch.ts';
import { callRun, startRun } from '../engine/client/runs.ts';
import type { Pinned } from '../engine/journal/header.ts';
import { derivedId, randomId } from '../store/ids.ts';
import { isTrigger } from '../workflow/document.ts';
import { isRefusal, Refusal } from '../workflow/refusal.ts';
import type { Run } from '../workflow/run.ts';
import type { Requester } from './requester.ts';
import { pinVersion, type VersionChoice } from './workflows.ts';

export interface RunOptions {
  input?: unknown;
  version?: VersionChoice;
  /** The id of the trigger node to start at. */
  trigger?: string;
  /** Uses pinned outputs. */
  test?: boolean;
  idempotencyKey?: string | null;
  waitMs?: number;
}

export async function runWorkflow(requester: Requester, workflowId: string, options: RunOptions): Promise<Run> {
  if (requester.permissions.includes('read')) return startChosenVersion(requester, workflowId, options);
  return toReceipt(await startChosenVersion(requester, workflowId, publishedOnly(options)));
}

async function startChosenVersion(requester: Requester, workflowId: string, options: RunOptions): Promise<Run> {
  const { test, version = 'draft', trigger, idempotencyKey, waitMs } = options;
  const { env, workspaceId, origin } = requester;
  const pinned = await pinVersion(requester, workflowId, version);
  const { document } = pinned;
  const start =
    trigger === undefined
      ? defaultTrigger(document)
      : document.nodes.find((node) => node.id === trigger && isTrigger(node));
  if (!start) throw new Refusal('invalid', `The workflow has no trigger "${trigger}"`);
  const id = idempotencyKey ? derivedId(workflowId, 'api', idempotencyKey) : randomId();
  const { input = (test ? start.pinned : undefined) ?? {} } = options;
  return startRun(
    env,
    { ...pinned, id, workspaceId, workflowId, origin, triggerId: start.id, input, test: test || undefined },
    waitMs,
  );
}

export const readRun = ({ env, workspaceId }: Requester, id: string, waitMs = 0) =>
  callRun(env, id, (run) => run.read(workspaceId, waitMs));

export const controlRun = ({ env, workspaceId }: Requester, id: string, action: 'cancel' | 'pause' | 'resume') =>
  callRun(env, id, (run) => run[action](workspaceId));

/** Goes on from the failed steps, on the version that ran or on a corrected one. */
export async function retryRun(requester: Requester, id: string, version?: VersionChoice): Promise<Run> {
  const corrected =
    version === undefined ? undefined : await pinVersion(requester, (await readRun(requester, id)).workflow, version);
  return callRun(requester.env, id, (run) => run.retry(requester.workspaceId, corrected));
}

/** One run's refusal does not stop the others. */
export async function retryRuns(requester: Requester, ids: string[], version?: VersionChoice) {
  const corrections = new Map<string, Promise<Pinned>>();
  async function correctionFor(id: string): Promise<Pinned | undefined> {
    if (version === undefined) return undefined;
    const { workflow } = await readRun(requester, id);
    if (!corrections.has(workflow)) corrections.set(workflow, pinVersion(requester, workflow, version));
    return corrections.get(workflow);
  }

  const items: { id: string; retried: boolean; error: string | null }[] = [];
  for (const id of new Set(ids)) {
    try {
      const corrected = await correctionFor(id);
      await callRun(requester.env, id, (run) => run.retry(requester.workspaceId, corrected));
      items.push({ id, retried: true, error: null });
    } catch (error) {
      if (!isRefusal(error)) throw error;
      items.push({ id, retried: false, error: error.message });
    }
  }
  return { items };
}

/** Starts a new run with an old one's input. */
export async function rerun(requester: Requester, id: string, version?: VersionChoice): Promise<Run> {
  const { env, workspaceId, origin } = requester;
  const source = await callRun(env, id, (run) => run.source(workspaceId));
  if (version !== undefined)
    return runWorkflow(requester, source.workflowId, {
      input: source.input,
      trigger: source.triggerId,
      version,
      test: version === 'draft' && source.test !== undefined,
    });
  return startRun(env, { ...source, id: randomId(), workspaceId, origin });
}

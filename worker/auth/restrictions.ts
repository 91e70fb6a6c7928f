import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import { listWorkflowSummaries } from '../store/workflows.ts';
import { limits } from '../workflow/limits.ts';
import { Refusal } from '../workflow/refusal.ts';
import type { Run } from '../workflow/run.ts';
import type { Caller } from './caller.ts';

/** Nobody has vouched for a guest, so what they can store is bounded. */
export async function requireRoomForWorkflow(
  { env, workspaceId, role }: Caller & { env: Env },
  count = 1,
): Promise<void> {
  if (role !== 'guest') return;
  const { items } = await listWorkflowSummaries(database(env), workspaceId, { limit: limits.guestWorkflows });
  if (items.length + count > limits.guestWorkflows)
    throw new Refusal('forbidden', `A guest can keep ${limits.guestWorkflows} workflows. Sign up to make more`);
}

/** A trigger key starts what is published. A draft's problems, like a test's pinned data, would tell it of the draft. */
export function publishedOnly<Options extends { version?: number | string; test?: boolean }>(options: Options) {
  if (options.test || (options.version ?? 'published') !== 'published')
    throw new Refusal('forbidden', 'A key whose scope is "trigger" starts the published version alone');
  return { ...options, version: 'published' as const };
}

/** A run without its data. By repeating an Idempotency-Key, a trigger key could otherwise read another caller's. */
export const toReceipt = (run: Run): Run => ({ ...run, title: null, output: null, error: null });

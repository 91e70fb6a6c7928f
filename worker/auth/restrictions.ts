import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import { listWorkflowSummaries } from '../store/workflows.ts';
import { limits } from '../workflow/limits.ts';
import { Refusal } from '../workflow/refusal.ts';
import type { Caller } from './caller.ts';

/** Nobody has vouched for a guest, so what they can store is bounded. */
export async function requireRoomForWorkflow({ env, workspaceId, role }: Caller & { env: Env }): Promise<void> {
  if (role !== 'guest') return;
  const { items } = await listWorkflowSummaries(database(env), workspaceId, { limit: limits.guestWorkflows });
  if (items.length >= limits.guestWorkflows)
    throw new Refusal('forbidden', `A guest can keep ${limits.guestWorkflows} workflows. Sign up to make more`);
}

import { callRun } from '../engine/client/runs.ts';
import { database } from '../store/database.ts';
import { listRuns } from '../store/runs.ts';
import type { ReplayReport } from '../workflow/replay.ts';
import type { Requester } from './requester.ts';
import { pinVersion } from './workflows.ts';

/** How far back to look for runs of a wanted kind. */
const RECENT_RUNS = 200;

export const recentRuns = async ({ env, workspaceId }: Requester, workflow: string) =>
  (await listRuns(database(env), workspaceId, { workflow }, { limit: RECENT_RUNS })).items;

export async function replayDraft(
  requester: Requester,
  workflowId: string,
  limit: number,
): Promise<{ items: ReplayReport[] }> {
  const { document } = await pinVersion(requester, workflowId, 'draft');
  const ended = (await recentRuns(requester, workflowId)).filter(
    ({ status, trigger }) =>
      (status === 'succeeded' || status === 'failed') && trigger !== 'step' && trigger !== 'partial',
  );
  // Runs of drafts count only while there are no real ones.
  const real = ended.filter(({ version }) => version !== null);
  const items: ReplayReport[] = [];
  for (const { id } of (real.length > 0 ? real : ended).slice(0, limit)) {
    items.push(await callRun(requester.env, id, (run) => run.replay(requester.workspaceId, document)));
  }
  return { items };
}

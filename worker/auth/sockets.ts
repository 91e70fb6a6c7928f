import { callRun, noSuchRun, RUN_ID } from '../engine/client/runs.ts';
import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import { insertWatch, listLatestWatches } from '../store/watches.ts';
import type { Caller } from './caller.ts';

/** Well within the 1,000 calls to objects that one request may make. */
const MOST_RUNS = 200;

/** Notes that a caller is about to follow a run, and gives the tag that their socket is to carry. */
export async function noteWatcher(env: Env, { workspaceId, user, key }: Caller, runId: string): Promise<string> {
  if (!RUN_ID.test(runId)) throw noSuchRun(runId);
  const watcherId = key?.id ?? user?.id ?? 'admin';
  await insertWatch(database(env), { workspaceId, watcherId, runId });
  return watcherId;
}

/** Closes the sockets of these users and keys. A run that cannot be reached does not spare the others. */
export async function closeSocketsOf(env: Env, workspaceId: string, watcherIds: string[]): Promise<void> {
  const watches = await listLatestWatches(database(env), workspaceId, watcherIds, MOST_RUNS);
  await Promise.allSettled(
    watches.map(({ runId, watcherId }) => callRun(env, runId, (run) => run.dismiss(workspaceId, watcherId))),
  );
}

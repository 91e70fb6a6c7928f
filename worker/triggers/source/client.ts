import { readBytes } from '../../../plugins/_sdk/index.ts';
import { RUN_ID } from '../../engine/client/runs.ts';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { inTurns } from '../../store/in-turns.ts';
import { withRetries } from '../../store/transient.ts';
import { dueSources, findSources, type SourceRow, settleSource } from '../../store/trigger-sources.ts';
import type { Statement } from '../../store/versions.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { refuseOversized } from '../body/raw.ts';
import type { TriggerSource } from './trigger-source.ts';

/** A source keeps its own alarm. This is the net under it. */
const CHECK_EVERY_MS = 3_600_000;
const CHECKED_PER_TICK = 50;
const CALLS_AT_ONCE = 10;
/** Long enough for a first poll, so that an item which comes right after a publish counts as new. */
const FIRST_POLL_WAIT_MS = 10_000;

/** Calls a source's object. The call is repeated after a transient failure, so it must be safe to repeat. */
export const callSource = <Result>(env: Env, id: string, call: (source: TriggerSource) => Promise<Result>) =>
  withRetries(() => call(env.TRIGGER_SOURCES.getByName(id) as unknown as TriggerSource));

/** A row whose source could not be reached stays as it is, and comes up in a later sweep. */
async function syncRows(env: Env, rows: SourceRow[], now: number, waitMs: number): Promise<void> {
  const db = database(env);
  const statements: Statement[] = [];
  await inTurns(rows, CALLS_AT_ONCE, async (row) => {
    const isSubscribed = await callSource(env, row.source, (source) => source.sync(row.source, row, waitMs)).catch(
      (error: unknown) => console.warn(`A trigger of workflow ${row.workflowId} will be set up later`, error),
    );
    if (isSubscribed !== undefined) statements.push(settleSource(db, row, isSubscribed ? now + CHECK_EVERY_MS : null));
  });
  const [first, ...rest] = statements;
  if (first) await withRetries(() => db.batch([first, ...rest]));
}

/** Tells a workflow's sources that it was published, switched or deleted. It never throws: the sweep does the same later. */
export async function syncSources(env: Env, workflowId: string): Promise<void> {
  try {
    await syncRows(env, await findSources(database(env), workflowId), Date.now(), FIRST_POLL_WAIT_MS);
  } catch (error) {
    console.warn(`The triggers of workflow ${workflowId} will be set up later`, error);
  }
}

/** The cron tick's part: wakes sources that missed a publish or lost their alarm. */
export async function checkDueSources(env: Env, now: number): Promise<void> {
  await syncRows(env, await dueSources(database(env), now, CHECKED_PER_TICK), Math.min(now, Date.now()), 0);
}

export async function receiveServiceHook(env: Env, id: string, request: Request): Promise<Response> {
  if (!RUN_ID.test(id)) throw new Refusal('not_found', 'No published workflow listens at this address');
  refuseOversized(request, false);
  const delivery = { headers: [...request.headers], body: await readBytes(request, limits.valueBytes) };
  await callSource(env, id, (source) => source.receive(delivery));
  return new Response(null, { status: 200 });
}

import { z } from 'zod';
import type { Requester } from '../../operations/requester.ts';
import { toDelivery } from '../../operations/triggers.ts';
import { pageQuery } from '../../shapes/common.ts';
import { database } from '../../store/database.ts';
import { readRelay } from '../../store/deliveries.ts';
import { badCursor } from '../../store/paging.ts';
import { unseal } from '../../triggers/sealed.ts';
import type { RelayPage } from '../../workflow/delivery.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';

const DAY_MS = 86_400_000;
/** Entries are logged a little after they arrive, so a cursor is given up well before the log's own end. */
const CURSOR_LIFE_MS = limits.deliveryLogMs - DAY_MS;
// Together these keep a waiting call under the Free plan's 50 D1 queries.
const LONGEST_WAIT_SECONDS = 20;
const POLL_MS = 500;

export const relayQuery = pageQuery.extend({
  cursor: pageQuery.shape.cursor.meta({ description: 'Without one, it starts 24 hours ago. "now" starts at the end' }),
  workflow: z.string().optional(),
  trigger: z.string().optional(),
  wait: z.coerce
    .number()
    .min(0)
    .default(0)
    .meta({ description: `Seconds to wait for a delivery when there is none, up to ${LONGEST_WAIT_SECONDS}` }),
});

/** A cursor is a place in the log, and the time up to which everything before that place had been read. */
function startOf(cursor: string | undefined): { afterSeq: number; since: number } {
  if (!cursor) return { afterSeq: 0, since: Date.now() - DAY_MS };
  if (cursor === 'now') return { afterSeq: Number.MAX_SAFE_INTEGER, since: 0 };
  const [, seq, time] = /^(\d{1,15})\.(\d{1,15})$/.exec(cursor) ?? [];
  if (!seq) throw badCursor();
  if (Number(time) < Date.now() - CURSOR_LIFE_MS) {
    throw new Refusal(
      'conflict',
      'The cursor is so old that deliveries after it may have been cleared. Start without one',
    );
  }
  return { afterSeq: Number(seq), since: 0 };
}

export async function relayDeliveries(requester: Requester, query: z.output<typeof relayQuery>): Promise<RelayPage> {
  const { env, workspaceId } = requester;
  const { workflow: workflowId, trigger: nodeId, limit } = query;
  const deadline = Date.now() + Math.min(query.wait, LONGEST_WAIT_SECONDS) * 1000;
  const read = (start: { afterSeq: number; since: number }) =>
    readRelay(database(env), { workspaceId, workflowId, nodeId, limit: limit + 1, ...start });

  let { rows, lastSeq } = await read(startOf(query.cursor));
  while (rows.length === 0 && Date.now() + POLL_MS <= deadline) {
    await scheduler.wait(POLL_MS);
    ({ rows, lastSeq } = await read({ afterSeq: lastSeq, since: 0 }));
  }
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  const cursor = last ? `${last.seq}.${last.receivedAt}` : `${lastSeq}.${Date.now()}`;
  // A quick run is logged before a slow one that came just ahead of it.
  const inOrder = rows.slice(0, limit).sort((a, b) => a.receivedAt - b.receivedAt);
  const items = inOrder.map(async (row) => ({
    ...(await toDelivery(requester, { ...row, runStatus: null })),
    body: row.body && (await unseal(env, row.id, row.body)),
  }));
  return { items: await Promise.all(items), next: last ? cursor : null, cursor };
}

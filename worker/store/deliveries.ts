import { and, asc, desc, eq, getTableColumns, gt, gte, inArray, isNotNull, lt, lte, max, sql } from 'drizzle-orm';
import { limits } from '../workflow/limits.ts';
import type { RunStatus } from '../workflow/run.ts';
import { compiled } from './compiled.ts';
import type { Database } from './database.ts';
import { badCursor, type Page, type PageRequest } from './paging.ts';
import { runs } from './schema/runs.ts';
import { deliveries } from './schema/triggers.ts';
import { withRetries } from './transient.ts';
import type { TriggerAddress } from './triggers.ts';

export type DeliveryRow = typeof deliveries.$inferSelect;
export type NewDelivery = Omit<typeof deliveries.$inferInsert, 'seq'>;
export type LoggedDelivery = Omit<DeliveryRow, 'body'> & { runStatus: RunStatus | null };

const { body: _body, ...withoutBody } = getTableColumns(deliveries);
const loggedColumns = { ...withoutBody, runStatus: runs.status };

const ofTrigger = ({ workflowId, nodeId }: TriggerAddress) =>
  and(eq(deliveries.workflowId, workflowId), eq(deliveries.nodeId, nodeId));

/** Safe to repeat. */
export const insertDelivery = (db: Database, row: NewDelivery) =>
  db.insert(deliveries).values(row).onConflictDoNothing();

/** The same, for the batch that indexes a run. */
export const insertRunsDelivery = compiled(deliveries, (db, slots) =>
  db.insert(deliveries).values(slots).onConflictDoNothing(),
);

function trimRefusals(db: Database, trigger: TriggerAddress) {
  // Written out, because SQLite uses a partial index only when it can see the value.
  const isRefusal = and(ofTrigger(trigger), sql`${deliveries.outcome} = 'refused'`);
  const newestDropped = db
    .select({ seq: deliveries.seq })
    .from(deliveries)
    .where(isRefusal)
    .orderBy(desc(deliveries.seq))
    .limit(1)
    .offset(limits.refusalsPerTrigger);
  return db.delete(deliveries).where(and(isRefusal, lte(deliveries.seq, newestDropped)));
}

/** Adds an entry. Anyone can cause a refusal, so only a trigger's latest ones are kept. */
export async function logDelivery(db: Database, row: NewDelivery): Promise<void> {
  const trim = row.outcome === 'refused' ? [trimRefusals(db, row)] : [];
  await withRetries(() => db.batch([insertDelivery(db, row), ...trim]));
}

export function findDelivery(db: Database, workspaceId: string, id: string) {
  return db
    .select({ ...loggedColumns, body: deliveries.body })
    .from(deliveries)
    .leftJoin(runs, eq(runs.id, deliveries.runId))
    .where(and(eq(deliveries.id, id), eq(deliveries.workspaceId, workspaceId)))
    .get();
}

export async function listDeliveries(
  db: Database,
  trigger: TriggerAddress & { workspaceId: string },
  { cursor, limit }: PageRequest,
): Promise<Page<LoggedDelivery>> {
  if (cursor && !/^\d{1,15}$/.test(cursor)) throw badCursor();
  const rows = await db
    .select(loggedColumns)
    .from(deliveries)
    .leftJoin(runs, eq(runs.id, deliveries.runId))
    .where(
      and(
        ofTrigger(trigger),
        eq(deliveries.workspaceId, trigger.workspaceId),
        cursor ? lt(deliveries.seq, Number(cursor)) : undefined,
      ),
    )
    .orderBy(desc(deliveries.seq))
    .limit(limit + 1);
  return { items: rows.slice(0, limit), next: rows.length > limit ? String(rows[limit - 1]?.seq) : null };
}

export interface RelayRange {
  workspaceId: string;
  workflowId?: string;
  nodeId?: string;
  afterSeq: number;
  /** The earliest time of arrival. */
  since: number;
  limit: number;
}

/** The webhook deliveries that were taken in, oldest first, and the log's last number at that same moment. */
export async function readRelay(db: Database, range: RelayRange): Promise<{ rows: DeliveryRow[]; lastSeq: number }> {
  const { workspaceId, workflowId, nodeId, afterSeq, since, limit } = range;
  const isWanted = and(
    gt(deliveries.seq, afterSeq),
    gte(deliveries.receivedAt, since),
    eq(deliveries.workspaceId, workspaceId),
    // The plus keeps SQLite on the range of new rows, and off an index that holds all of the workflow's.
    workflowId === undefined ? undefined : sql`+${deliveries.workflowId} = ${workflowId}`,
    nodeId === undefined ? undefined : eq(deliveries.nodeId, nodeId),
    inArray(deliveries.outcome, ['accepted', 'captured']),
    isNotNull(deliveries.request),
  );
  const [rows, [last]] = await db.batch([
    db.select().from(deliveries).where(isWanted).orderBy(asc(deliveries.seq)).limit(limit),
    db.select({ seq: max(deliveries.seq) }).from(deliveries),
  ]);
  return { rows, lastSeq: last?.seq ?? 0 };
}

/** Deletes up to `limit` entries from the start of the log that came before `cutoff`, and says how many. */
export async function deleteDeliveriesBefore(db: Database, cutoff: number, limit: number): Promise<number> {
  // Looked at first, so that a sweep with nothing to do reads one row.
  const oldest = db.select({ at: deliveries.receivedAt }).from(deliveries).orderBy(asc(deliveries.seq)).limit(1);
  if (((await oldest.get())?.at ?? cutoff) >= cutoff) return 0;
  const start = db.select({ seq: deliveries.seq }).from(deliveries).orderBy(asc(deliveries.seq)).limit(limit);
  const { meta } = await db
    .delete(deliveries)
    .where(and(inArray(deliveries.seq, start), lt(deliveries.receivedAt, cutoff)));
  return meta.changes;
}

export async function findRunStatuses(db: Database, ids: string[]): Promise<Map<string, RunStatus>> {
  const rows = await db
    .select({ id: runs.id, status: runs.status })
    .from(runs)
    .where(sql`${runs.id} in (select value from json_each(${JSON.stringify(ids)}))`);
  return new Map(rows.map(({ id, status }) => [id, status]));
}

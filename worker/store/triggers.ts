import { and, eq, sql } from 'drizzle-orm';
import type { Database } from './database.ts';
import { subscriptions, triggerSwitches } from './schema/triggers.ts';
import { versions, workflows } from './schema/workflows.ts';
import { withRetries } from './transient.ts';
import type { Statement } from './versions.ts';

export interface TriggerAddress {
  workflowId: string;
  nodeId: string;
}

export type SwitchRow = typeof triggerSwitches.$inferSelect;
export type SubscriptionRow = typeof subscriptions.$inferSelect;

const prepareLookup = (db: Database) =>
  db
    .select({
      workspaceId: workflows.workspaceId,
      workflowEnabled: workflows.enabled,
      triggerEnabled: triggerSwitches.enabled,
      listeningUntil: triggerSwitches.listeningUntil,
      published: versions,
    })
    .from(workflows)
    .leftJoin(versions, and(eq(versions.workflowId, workflows.id), eq(versions.version, workflows.publishedVersion)))
    .leftJoin(
      triggerSwitches,
      and(eq(triggerSwitches.workflowId, workflows.id), eq(triggerSwitches.nodeId, sql.placeholder('nodeId'))),
    )
    .where(eq(workflows.id, sql.placeholder('workflowId')))
    .prepare();

// Every delivery makes this query, so its SQL is built once. Its result is never cached: a switch must act at once.
const lookups = new WeakMap<Database, ReturnType<typeof prepareLookup>>();

export function preparedLookup(db: Database) {
  const lookup = lookups.get(db) ?? prepareLookup(db);
  lookups.set(db, lookup);
  return lookup;
}

/** A trigger's switches and published version, in one read. Looks in every workspace, since an address names none. */
export function lookUpTrigger(db: Database, { workflowId, nodeId }: TriggerAddress) {
  return withRetries(() => preparedLookup(db).get({ workflowId, nodeId }));
}

export async function setSwitch(
  db: Database,
  { workspaceId, workflowId, nodeId }: TriggerAddress & { workspaceId: string },
  changes: Partial<Pick<SwitchRow, 'enabled' | 'listeningUntil'>>,
): Promise<void> {
  await db
    .insert(triggerSwitches)
    .values({ workspaceId, workflowId, nodeId, ...changes })
    .onConflictDoUpdate({ target: [triggerSwitches.workflowId, triggerSwitches.nodeId], set: { nodeId, ...changes } });
}

export const replaceSubscriptions = (db: Database, workflowId: string, rows: SubscriptionRow[]): Statement[] => [
  db.delete(subscriptions).where(eq(subscriptions.workflowId, workflowId)),
  ...rows.map((row) => db.insert(subscriptions).values(row)),
];

export function findSubscribers(db: Database, workspaceId: string, topic: string): Promise<TriggerAddress[]> {
  return withRetries(() =>
    db
      .select({ workflowId: subscriptions.workflowId, nodeId: subscriptions.nodeId })
      .from(subscriptions)
      .where(and(eq(subscriptions.workspaceId, workspaceId), eq(subscriptions.topic, topic))),
  );
}

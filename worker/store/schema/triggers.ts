import { sql } from 'drizzle-orm';
import { index, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { DeliveryOutcome } from '../../workflow/delivery.ts';
import { workspaceId } from './accounts.ts';
import { flag } from './columns.ts';
import { workflowId } from './workflows.ts';

/** What can be changed about a trigger without a publish. A trigger that nobody has touched has no row. */
export const triggerSwitches = sqliteTable(
  'trigger_switches',
  {
    workflowId: workflowId(),
    nodeId: text().notNull(),
    workspaceId: workspaceId(),
    enabled: flag().notNull().default(true),
    listeningUntil: integer(),
  },
  (table) => [primaryKey({ columns: [table.workflowId, table.nodeId] })],
);

/** One row for each topic trigger of a published version. */
export const subscriptions = sqliteTable(
  'subscriptions',
  { workflowId: workflowId(), nodeId: text().notNull(), workspaceId: workspaceId(), topic: text().notNull() },
  (table) => [
    primaryKey({ columns: [table.workflowId, table.nodeId] }),
    index('subscriptions_by_topic').on(table.workspaceId, table.topic),
  ],
);

/** A webhook's request as it came, less its credentials. */
export interface KeptRequest {
  method: string;
  /** The JSON of its query and headers, sealed as run data is. */
  head: string;
  /** Where the body is: in the row, in R2 as it came, in R2 as sealed base64, or nowhere. */
  kept: 'row' | 'object' | 'sealed-object' | 'no';
  size: number | null;
  /** Whether it passed the trigger's authentication. */
  verified: boolean;
}

/** The delivery log. It has no foreign keys, since a run writes its entry even if the workflow has just been deleted. */
export const deliveries = sqliteTable(
  'deliveries',
  {
    /** Rises in the order of commits and is never reused, so a cursor on it misses nothing. */
    seq: integer().primaryKey({ autoIncrement: true }),
    id: text().notNull().unique(),
    workspaceId: text().notNull(),
    workflowId: text().notNull(),
    nodeId: text().notNull(),
    receivedAt: integer().notNull(),
    outcome: text().$type<DeliveryOutcome>().notNull(),
    /** The HTTP status of a refusal. */
    status: integer(),
    reason: text(),
    runId: text(),
    request: text({ mode: 'json' }).$type<KeptRequest>(),
    /** Sealed base64. D1 would hand over a blob as a list of numbers. */
    body: text(),
  },
  (table) => [
    index('deliveries_by_trigger').on(table.workflowId, table.nodeId, table.seq),
    index('refusals_by_trigger').on(table.workflowId, table.nodeId, table.seq).where(sql`outcome = 'refused'`),
  ],
);

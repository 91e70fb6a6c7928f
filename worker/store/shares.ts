import { and, eq, sql } from 'drizzle-orm';
import type { Database } from './database.ts';
import { randomId } from './ids.ts';
import { shares } from './schema/teams.ts';

const { token, name, steps, revision, withText, updatedAt } = shares;
const summary = { token, name, steps, revision, withText, updatedAt };

export type ShareSummary = Pick<typeof shares.$inferSelect, keyof typeof summary>;

const isOf = (workspaceId: string, workflowId: string) =>
  and(eq(shares.workspaceId, workspaceId), eq(shares.workflowId, workflowId));

/** A workflow that is shared already keeps its link. */
export async function upsertShare(db: Database, copy: Omit<typeof shares.$inferInsert, 'token' | 'updatedAt'>) {
  const newToken = randomId();
  const row = { ...copy, updatedAt: Date.now() };
  const share = await db
    .insert(shares)
    .values({ ...row, token: newToken })
    .onConflictDoUpdate({ target: shares.workflowId, set: row })
    .returning(summary)
    .get();
  return { share, isNew: share.token === newToken };
}

export const findShareOf = (db: Database, workspaceId: string, workflowId: string) =>
  db.select(summary).from(shares).where(isOf(workspaceId, workflowId)).get();

export const deleteShare = (db: Database, workspaceId: string, workflowId: string) =>
  db.delete(shares).where(isOf(workspaceId, workflowId)).returning(summary).get();

export const findShare = (db: Database, given: string) => db.select(summary).from(shares).where(eq(token, given)).get();

export async function findSharePreview(db: Database, given: string): Promise<string | undefined> {
  return (await db.select({ preview: shares.preview }).from(shares).where(eq(token, given)).get())?.preview;
}

/** As JSON text, so that serving a large one costs no parsing. */
export async function findSharedJson(db: Database, given: string): Promise<string | undefined> {
  const json = sql<string>`json_object('document', json(${shares.document}), 'types', json(${shares.types}))`;
  return (await db.select({ json }).from(shares).where(eq(token, given)).get())?.json;
}

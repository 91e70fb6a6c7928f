import { and, asc, eq, gt, ne } from 'drizzle-orm';
import type { JsonObject } from '../workflow/json.ts';
import type { Database } from './database.ts';
import { type Page, type PageRequest, pageByName } from './paging.ts';
import { variables } from './schema/connections.ts';
import { withRetries } from './transient.ts';

/** What templates see as `vars`. */
export async function readVariables(db: Database, workspaceId: string): Promise<JsonObject> {
  const rows = await withRetries(() => db.select().from(variables).where(eq(variables.workspaceId, workspaceId)));
  return Object.fromEntries(rows.map(({ name, value }) => [name, JSON.parse(value)]));
}

export type VariableRow = typeof variables.$inferSelect;

export async function listVariables(
  db: Database,
  workspaceId: string,
  { cursor = '', limit }: PageRequest,
): Promise<Page<VariableRow>> {
  const rows = await db
    .select()
    .from(variables)
    .where(and(eq(variables.workspaceId, workspaceId), gt(variables.name, cursor)))
    .orderBy(asc(variables.name))
    .limit(limit + 1);
  return pageByName(rows, limit);
}

export const countOtherVariables = (db: Database, workspaceId: string, name: string) =>
  db.$count(variables, and(eq(variables.workspaceId, workspaceId), ne(variables.name, name)));

export async function putVariable(db: Database, row: VariableRow): Promise<void> {
  await db
    .insert(variables)
    .values(row)
    .onConflictDoUpdate({ target: [variables.workspaceId, variables.name], set: row });
}

export async function deleteVariable(db: Database, workspaceId: string, name: string): Promise<boolean> {
  const deleted = await db
    .delete(variables)
    .where(and(eq(variables.workspaceId, workspaceId), eq(variables.name, name)))
    .returning({ name: variables.name });
  return deleted.length > 0;
}

import { eq } from 'drizzle-orm';
import type { JsonObject } from '../workflow/json.ts';
import type { Database } from './database.ts';
import { variables } from './schema/connections.ts';
import { withRetries } from './transient.ts';

/** What templates see as `vars`. */
export async function readVariables(db: Database, workspaceId: string): Promise<JsonObject> {
  const rows = await withRetries(() => db.select().from(variables).where(eq(variables.workspaceId, workspaceId)));
  return Object.fromEntries(rows.map(({ name, value }) => [name, JSON.parse(value)]));
}

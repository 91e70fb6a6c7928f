import { and, asc, eq, gt } from 'drizzle-orm';
import type { JsonObject } from '../workflow/json.ts';
import type { Env } from './bindings.ts';
import { type Database, database } from './database.ts';
import { decrypt, encrypt } from './encryption.ts';
import type { Page, PageRequest } from './paging.ts';
import { connections } from './schema/connections.ts';
import { withRetries } from './transient.ts';

export type ConnectionRow = typeof connections.$inferSelect;

export interface OpenConnection {
  name: string;
  type: string;
  settings: JsonObject;
  secrets: JsonObject;
}

const isConnection = (workspaceId: string, name: string) =>
  and(eq(connections.workspaceId, workspaceId), eq(connections.name, name));
const ownerOf = (workspaceId: string, name: string) => `connection/${workspaceId}/${name}`;

function seal(env: Env, workspaceId: string, { name, type, settings, secrets }: OpenConnection) {
  const sealed = encrypt(env.RUNNEL_ENCRYPTION_KEY, JSON.stringify(secrets), ownerOf(workspaceId, name));
  return { workspaceId, name, type, settings, secrets: sealed, updatedAt: Date.now() };
}

/** Gives undefined when the name is taken. */
export function insertConnection(
  env: Env,
  workspaceId: string,
  connection: OpenConnection,
): Promise<ConnectionRow | undefined> {
  const row = { ...seal(env, workspaceId, connection), createdAt: Date.now() };
  return database(env).insert(connections).values(row).onConflictDoNothing().returning().get();
}

export async function openConnection(env: Env, workspaceId: string, name: string): Promise<OpenConnection | undefined> {
  const row = await withRetries(() =>
    database(env).select().from(connections).where(isConnection(workspaceId, name)).get(),
  );
  if (!row) return undefined;
  const secrets: JsonObject = JSON.parse(decrypt(env.RUNNEL_ENCRYPTION_KEY, row.secrets, ownerOf(workspaceId, name)));
  return { name, type: row.type, settings: row.settings, secrets };
}

export async function listConnections(
  db: Database,
  workspaceId: string,
  { cursor = '', limit }: PageRequest,
): Promise<Page<ConnectionRow>> {
  const rows = await db
    .select()
    .from(connections)
    .where(and(eq(connections.workspaceId, workspaceId), gt(connections.name, cursor)))
    .orderBy(asc(connections.name))
    .limit(limit + 1);
  return { items: rows.slice(0, limit), next: rows.length > limit ? (rows[limit - 1]?.name ?? null) : null };
}

export async function deleteConnection(db: Database, workspaceId: string, name: string): Promise<boolean> {
  const deleted = await db
    .delete(connections)
    .where(isConnection(workspaceId, name))
    .returning({ name: connections.name });
  return deleted.length > 0;
}

import { and, asc, eq, gt } from 'drizzle-orm';
import type { JsonObject } from '../workflow/json.ts';
import { Refusal } from '../workflow/refusal.ts';
import type { Env } from './bindings.ts';
import { type Database, database } from './database.ts';
import { decrypt, encrypt, MissingKey } from './encryption.ts';
import { type Page, type PageRequest, pageByName } from './paging.ts';
import { connections } from './schema/connections.ts';
import { withRetries } from './transient.ts';

export type ConnectionRow = typeof connections.$inferSelect;

export type GrantState = Pick<ConnectionRow, 'grantId' | 'tokens' | 'authorizationProblem'>;

export interface OpenConnection {
  name: string;
  type: string;
  settings: JsonObject;
  secrets: JsonObject;
}

export const isConnection = (workspaceId: string, name: string) =>
  and(eq(connections.workspaceId, workspaceId), eq(connections.name, name));
export const ownerOf = (workspaceId: string, name: string) => `connection/${workspaceId}/${name}`;

function seal(env: Env, workspaceId: string, { name, type, settings, secrets }: OpenConnection) {
  const sealed = encrypt(env.RUNNEL_ENCRYPTION_KEY, JSON.stringify(secrets), ownerOf(workspaceId, name));
  return { workspaceId, name, type, settings, secrets: sealed, updatedAt: Date.now() };
}

/** Gives undefined when the name is taken. */
export function insertConnection(
  env: Env,
  workspaceId: string,
  connection: OpenConnection,
  grant?: GrantState,
): Promise<ConnectionRow | undefined> {
  const row = { ...seal(env, workspaceId, connection), ...grant, createdAt: Date.now() };
  return database(env).insert(connections).values(row).onConflictDoNothing().returning().get();
}

/** Gives undefined when the connection has changed or gone since `previous` was read. Without `grant`, tokens stay. */
export function replaceConnection(
  env: Env,
  previous: ConnectionRow,
  connection: OpenConnection,
  grant?: GrantState,
): Promise<ConnectionRow | undefined> {
  const { workspaceId, name, updatedAt } = previous;
  return database(env)
    .update(connections)
    .set({ ...seal(env, workspaceId, connection), ...grant })
    .where(and(isConnection(workspaceId, name), eq(connections.updatedAt, updatedAt)))
    .returning()
    .get();
}

export function findConnection(db: Database, workspaceId: string, name: string): Promise<ConnectionRow | undefined> {
  return withRetries(() => db.select().from(connections).where(isConnection(workspaceId, name)).get());
}

export function openSecrets(env: Env, { workspaceId, name, secrets }: ConnectionRow): JsonObject {
  try {
    return JSON.parse(decrypt(env.RUNNEL_ENCRYPTION_KEY, secrets, ownerOf(workspaceId, name)));
  } catch (error) {
    if (!(error instanceof MissingKey)) throw error;
    throw new Refusal(
      'conflict',
      `The connection "${name}" was encrypted under a key that RUNNEL_ENCRYPTION_KEY no longer holds. Add that key back, or enter the secret again`,
    );
  }
}

export async function openConnection(env: Env, workspaceId: string, name: string): Promise<OpenConnection | undefined> {
  const row = await findConnection(database(env), workspaceId, name);
  return row && { name, type: row.type, settings: row.settings, secrets: openSecrets(env, row) };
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
  return pageByName(rows, limit);
}

export async function deleteConnection(db: Database, workspaceId: string, name: string): Promise<boolean> {
  const deleted = await db
    .delete(connections)
    .where(isConnection(workspaceId, name))
    .returning({ name: connections.name });
  return deleted.length > 0;
}

import { and, eq, like, not, or } from 'drizzle-orm';
import type { Env } from './bindings.ts';
import { type ConnectionRow, isConnection, ownerOf } from './connections.ts';
import { database } from './database.ts';
import { decrypt, encrypt, keyPrefixes } from './encryption.ts';
import { connections } from './schema/connections.ts';

/** Few enough for the Free plan's budget of queries, which the other jobs of a tick share. */
const BATCH_SIZE = 20;

const isUnder = (prefix: string) => like(connections.secrets, `${prefix}%`);

function reencrypted(keyring: string, { workspaceId, name, secrets }: ConnectionRow): string | undefined {
  const owner = ownerOf(workspaceId, name);
  try {
    return encrypt(keyring, decrypt(keyring, secrets, owner), owner);
  } catch {
    console.error(`The connection "${name}" of workspace ${workspaceId} is damaged. Enter its secret again`);
    return undefined;
  }
}

/** Moves a batch of connections, of any workspace, from the keyring's older keys to its newest. */
export async function reencryptConnections(env: Env): Promise<void> {
  const keyring = env.RUNNEL_ENCRYPTION_KEY;
  const [newest, ...others] = keyPrefixes(keyring);
  const older = others.filter((prefix) => prefix !== newest);
  if (older.length === 0) return;
  const db = database(env);
  const rows = await db
    .select()
    .from(connections)
    .where(or(...older.map(isUnder)))
    .limit(BATCH_SIZE);
  const [first, ...rest] = rows.flatMap((row) => {
    const secrets = reencrypted(keyring, row);
    // An edit made in the meantime wins, and is under the newest key already.
    const isUnchanged = and(isConnection(row.workspaceId, row.name), eq(connections.secrets, row.secrets));
    return secrets ? [db.update(connections).set({ secrets }).where(isUnchanged)] : [];
  });
  if (first) await db.batch([first, ...rest]);
}

/** How many connections are not yet under the newest key, and how many are under no key of the keyring. */
export async function countStaleConnections(env: Env): Promise<{ remaining: number; unreadable: number }> {
  const prefixes = keyPrefixes(env.RUNNEL_ENCRYPTION_KEY);
  const countOutside = (some: string[]) =>
    database(env).$count(connections, and(...some.map((prefix) => not(isUnder(prefix)))));
  const unreadable = await countOutside(prefixes);
  return { remaining: (await countOutside(prefixes.slice(0, 1))) - unreadable, unreadable };
}

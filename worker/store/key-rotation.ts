import { and, eq, isNotNull, isNull, like, not, or, type SQLWrapper } from 'drizzle-orm';
import type { Env } from './bindings.ts';
import { tokensOwnerOf } from './connection-tokens.ts';
import { type ConnectionRow, isConnection, ownerOf } from './connections.ts';
import { database } from './database.ts';
import { decrypt, encrypt, keyPrefixes, MissingKey } from './encryption.ts';
import { connections } from './schema/connections.ts';

/** Few enough for the Free plan's budget of queries, which the other jobs of a tick share. */
const BATCH_SIZE = 20;

type Sealed = Pick<ConnectionRow, 'secrets' | 'tokens'>;
type SealedColumn = (typeof connections)[keyof Sealed];

const isUnder = (column: SealedColumn, prefixes: string[]) =>
  or(...prefixes.map((prefix) => like(column, `${prefix}%`))) as SQLWrapper;

/** Its secrets or its tokens are under none of these keys. */
const isOutside = (prefixes: string[]) =>
  or(
    not(isUnder(connections.secrets, prefixes)),
    and(isNotNull(connections.tokens), not(isUnder(connections.tokens, prefixes))),
  );

function reencrypted(keyring: string, row: ConnectionRow): Sealed | undefined {
  const { workspaceId, name } = row;
  const moved = (sealed: string, owner: string) => {
    try {
      return encrypt(keyring, decrypt(keyring, sealed, owner), owner);
    } catch (error) {
      // One of the two may be under a key that is gone. It waits for that key, and the other moves.
      if (error instanceof MissingKey) return sealed;
      throw error;
    }
  };
  try {
    return {
      secrets: moved(row.secrets, ownerOf(workspaceId, name)),
      tokens: row.tokens && moved(row.tokens, tokensOwnerOf(row)),
    };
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
    .where(or(isUnder(connections.secrets, older), isUnder(connections.tokens, older)))
    .limit(BATCH_SIZE);
  const [first, ...rest] = rows.flatMap((row) => {
    const sealed = reencrypted(keyring, row);
    // An edit or a refresh made in the meantime wins, and is under the newest key already.
    const isUnchanged = and(
      isConnection(row.workspaceId, row.name),
      eq(connections.secrets, row.secrets),
      row.tokens ? eq(connections.tokens, row.tokens) : isNull(connections.tokens),
    );
    return sealed ? [db.update(connections).set(sealed).where(isUnchanged)] : [];
  });
  if (first) await db.batch([first, ...rest]);
}

/** How many connections are not yet under the newest key, and how many are under no key of the keyring. */
export async function countStaleConnections(env: Env): Promise<{ remaining: number; unreadable: number }> {
  const prefixes = keyPrefixes(env.RUNNEL_ENCRYPTION_KEY);
  const countOutside = (some: string[]) => database(env).$count(connections, isOutside(some));
  const unreadable = await countOutside(prefixes);
  return { remaining: (await countOutside(prefixes.slice(0, 1))) - unreadable, unreadable };
}

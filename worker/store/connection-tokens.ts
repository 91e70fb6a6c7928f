import { and, eq, lt } from 'drizzle-orm';
import type { Env } from './bindings.ts';
import { type ConnectionRow, isConnection, ownerOf } from './connections.ts';
import { type Database, database } from './database.ts';
import { decrypt, encrypt, MissingKey } from './encryption.ts';
import { hashOfToken } from './ids.ts';
import { connections, consents } from './schema/connections.ts';
import { withRetries } from './transient.ts';

/** One OAuth connection, for as long as its settings stay those that its tokens were given for. */
export interface GrantAddress {
  workspaceId: string;
  name: string;
  grantId: string;
}

export type GrantChange = Partial<Pick<ConnectionRow, 'tokens' | 'authorizationProblem' | 'updatedAt'>>;
export type ConsentRow = typeof consents.$inferSelect;

interface StoredTokens {
  accessToken: string;
  refreshToken?: string;
  renewAt?: number;
}

type Named = Pick<ConnectionRow, 'workspaceId' | 'name'>;

export const tokensOwnerOf = ({ workspaceId, name }: Named) => `tokens/${ownerOf(workspaceId, name)}`;

export const sealTokens = (env: Env, connection: Named, { accessToken, refreshToken, renewAt }: StoredTokens) =>
  encrypt(env.RUNNEL_ENCRYPTION_KEY, JSON.stringify({ accessToken, refreshToken, renewAt }), tokensOwnerOf(connection));

/** Undefined when there are none, or their key is gone. Either way it takes new ones. */
export function openTokens(env: Env, row: ConnectionRow): StoredTokens | undefined {
  try {
    return row.tokens ? JSON.parse(decrypt(env.RUNNEL_ENCRYPTION_KEY, row.tokens, tokensOwnerOf(row))) : undefined;
  } catch (error) {
    if (error instanceof MissingKey) return undefined;
    throw error;
  }
}

/** Says whether the connection still has this grant. If it does not, nothing changes. */
export async function changeGrant(env: Env, { workspaceId, name, grantId }: GrantAddress, change: GrantChange) {
  const changed = await withRetries(() =>
    database(env)
      .update(connections)
      .set(change)
      .where(and(isConnection(workspaceId, name), eq(connections.grantId, grantId)))
      .returning({ name: connections.name }),
  );
  return changed.length > 0;
}

const isConsent = (state: string) => eq(consents.stateHash, hashOfToken(state));

export async function insertConsent(db: Database, state: string, row: Omit<ConsentRow, 'stateHash'>): Promise<void> {
  await db.batch([
    db.delete(consents).where(lt(consents.expiresAt, Date.now())),
    db.insert(consents).values({ ...row, stateHash: hashOfToken(state) }),
  ]);
}

export async function findConsent(db: Database, state: string): Promise<ConsentRow | undefined> {
  const row = await db.select().from(consents).where(isConsent(state)).get();
  return row && row.expiresAt > Date.now() ? row : undefined;
}

/** True for one caller alone. */
export async function claimConsent(db: Database, state: string): Promise<boolean> {
  const deleted = await db.delete(consents).where(isConsent(state)).returning({ name: consents.name });
  return deleted.length > 0;
}

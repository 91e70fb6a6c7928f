import {
  type AccessTokenSource,
  ActionError,
  isUsable,
  messageOf,
  type OAuthClient,
  type Tokens,
} from '../../../plugins/_sdk/index.ts';
import type { Env } from '../../store/bindings.ts';
import { type GrantAddress, openTokens } from '../../store/connection-tokens.ts';
import { type ConnectionRow, findConnection, type OpenConnection, openSecrets } from '../../store/connections.ts';
import { database } from '../../store/database.ts';
import { isTransient, withRetries } from '../../store/transient.ts';
import type { GrantAnswer, OAuthGrant } from './grant-object.ts';
import { loadProtocol, providerHttp } from './provider.ts';

/** A stored connection, ready for calls to its service. */
export interface CallableConnection extends OpenConnection {
  /** Set for an OAuth connection. */
  accessToken?: AccessTokenSource;
}

export const grantObject = (env: Env, { grantId }: GrantAddress) =>
  env.OAUTH_GRANTS.getByName(grantId) as unknown as OAuthGrant;

function tokensOf(answer: GrantAnswer): Tokens {
  if ('failure' in answer) throw new ActionError(answer.failure.message, answer.failure);
  return answer.tokens;
}

/** Uses `known` for as long as it holds, so that most calls ask nobody. */
function cachedSource(known: Tokens | undefined, renew: (stale?: string) => Promise<Tokens>): AccessTokenSource {
  let tokens = known;
  return async (refused) => {
    if (!tokens || !isUsable(tokens, refused)) tokens = await renew(tokens?.accessToken);
    return tokens.accessToken;
  };
}

export function storedAccessToken(env: Env, row: ConnectionRow): AccessTokenSource | undefined {
  const { workspaceId, name, grantId } = row;
  if (!grantId) return undefined;
  const address = { workspaceId, name, grantId };
  return cachedSource(openTokens(env, row), async (stale) => {
    const answer = await withRetries(() => grantObject(env, address).renew(address, stale)).catch((cause: unknown) => {
      const message = `The token of the connection "${name}" could not be renewed`;
      // What D1 says of a failed query quotes the query's values.
      throw new ActionError(isTransient(cause) ? message : `${message}: ${messageOf(cause).split('\n')[0]}`, {
        retry: true,
        cause,
      });
    });
    return tokensOf(answer);
  });
}

/** For trying values that are not stored. */
export function unstoredAccessToken(env: Env, client: OAuthClient): AccessTokenSource {
  return cachedSource(undefined, async () => {
    if (client.grant === 'authorization-code')
      throw new ActionError('These values have no tokens yet. Save them and connect, and then test');
    return (await loadProtocol()).renewTokens(providerHttp(env), client);
  });
}

export function toCallable(env: Env, row: ConnectionRow): CallableConnection {
  const { name, type, settings } = row;
  return { name, type, settings, secrets: openSecrets(env, row), accessToken: storedAccessToken(env, row) };
}

export async function openForCalls(env: Env, workspaceId: string, name: string) {
  const row = await findConnection(database(env), workspaceId, name);
  return row && toCallable(env, row);
}

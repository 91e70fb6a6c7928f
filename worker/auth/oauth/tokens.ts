import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { findAccessToken } from '../../store/grants.ts';
import { hashOfToken } from '../../store/ids.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { permissionsOfKey } from '../../workflow/roles.ts';
import { type Caller, callerByKey } from '../caller.ts';

export const TOKEN_PREFIX = 'runnel-oauth_';
export const OAUTH_SCOPES = ['read', 'write', 'offline_access'];

/** The widest of the granted scopes, which are stored as a JSON list. */
export const scopeAmong = (scopes: string) =>
  (['write', 'read'] as const).find((scope) => scopes.includes(`"${scope}"`));

/** Who calls /mcp: an API key, or a client that a member let in. A cookie does not count. */
export async function callerByTokenOrKey(env: Env, request: Request): Promise<Caller> {
  const given = /^Bearer\s+(\S+)\s*$/i.exec(request.headers.get('authorization') ?? '')?.[1];
  if (!given?.startsWith(TOKEN_PREFIX)) return callerByKey(env, request);
  const token = await findAccessToken(database(env), hashOfToken(given.slice(TOKEN_PREFIX.length)));
  if (!token) throw new Refusal('unauthorized', 'The access token has expired or was revoked');
  const { workspaceId, user, role, scopes } = token;
  const scope = scopeAmong(scopes);
  if (!scope) throw new Refusal('forbidden', 'The access token has neither the scope "read" nor "write"');
  return { workspaceId, user, role, tokenScope: scope, permissions: permissionsOfKey(scope, role) };
}

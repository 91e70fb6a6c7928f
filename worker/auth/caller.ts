import { waitUntil } from 'cloudflare:workers';
import { FIRST_WORKSPACE } from '../store/accounts.ts';
import { findApiKey, markKeyUsed } from '../store/api-keys.ts';
import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import { hashOfToken, isSameSecret } from '../store/ids.ts';
import { listMemberships, type Membership } from '../store/workspaces.ts';
import { Refusal } from '../workflow/refusal.ts';
import { type Permission, permissionsOfKey, ROLE_PERMISSIONS, type Role, type Scope } from '../workflow/roles.ts';
import { findSignIn, hasSessionCookie, type User } from './session.ts';

export type { Permission };

/** A member, a key, or with neither `user` nor `key` the admin key. */
export interface Caller {
  workspaceId: string;
  permissions: readonly Permission[];
  user?: User;
  role?: Role;
  key?: { id: string; name: string; scope: Scope };
  /** For an OAuth client, which acts as the member who let it in. */
  tokenScope?: Scope;
}

const LAST_USE_PRECISION_MS = 10 * 60_000;

const NEEDS: Record<Permission, string> = {
  trigger: 'start runs',
  read: 'read this',
  draft: 'change workflows',
  write: 'make this change',
  manage: 'manage the workspace, which takes an owner',
};

export const isAdminKey = ({ user, key }: Caller) => !user && !key;

function noteUse(env: Env, { id, lastUsedAt }: { id: string; lastUsedAt: Date | null }): void {
  const stale = new Date(Date.now() - LAST_USE_PRECISION_MS);
  if (lastUsedAt && lastUsedAt >= stale) return;
  waitUntil(markKeyUsed(database(env), id, stale).catch(() => console.error("A key's last use could not be stored")));
}

/** Keys are made by better-auth and looked up here by its hash, which costs one read and does not load it. */
export async function callerByKey(env: Env, request: Request): Promise<Caller> {
  const given = /^Bearer\s+(\S+)\s*$/i.exec(request.headers.get('authorization') ?? '')?.[1];
  if (!given) throw new Refusal('unauthorized', 'This needs an API key. Send it as "Authorization: Bearer <key>"');
  if (env.RUNNEL_ADMIN_KEY && isSameSecret(given, env.RUNNEL_ADMIN_KEY))
    return { workspaceId: FIRST_WORKSPACE, permissions: ROLE_PERMISSIONS.owner };
  const stored = await findApiKey(database(env), hashOfToken(given));
  if (!stored) throw new Refusal('unauthorized', 'The API key is not valid');
  const { id, name, scope, workspaceId, role, expiresAt } = stored;
  if (expiresAt && expiresAt.getTime() <= Date.now())
    throw new Refusal('unauthorized', `The API key expired at ${expiresAt.toISOString()}`);
  noteUse(env, stored);
  return { workspaceId, permissions: permissionsOfKey(scope, role), key: { id, name, scope } };
}

/** The workspace that a session chose, or else the first that its user joined. */
export const activeAmong = (memberships: Membership[], chosen: string | null | undefined) =>
  memberships.find(({ id }) => id === chosen) ?? memberships[0];

const asMember = (user: User, { id, role }: Membership): Caller => ({
  workspaceId: id,
  permissions: ROLE_PERMISSIONS[role],
  user,
  role,
});

export async function callerByCookie(env: Env, request: Request): Promise<Caller | undefined> {
  const signIn = await findSignIn(env, request);
  if (!signIn) return undefined;
  const membership = activeAmong(await listMemberships(database(env), signIn.user.id), signIn.workspaceId);
  if (!membership) throw new Refusal('forbidden', 'You are not a member of any workspace');
  return asMember(signIn.user, membership);
}

export function requirePermission({ permissions, key, role, tokenScope }: Caller, permission: Permission): void {
  if (permissions.includes(permission)) return;
  if (role === 'guest') throw new Refusal('forbidden', `A guest cannot ${NEEDS[permission]}. Sign up first`);
  if (tokenScope === 'read')
    throw new Refusal('forbidden', `An application that may only read cannot ${NEEDS[permission]}`);
  const who = key ? `This key, whose scope is "${key.scope}",` : `The role "${role}"`;
  throw new Refusal('forbidden', `${who} has no permission to ${NEEDS[permission]}`);
}

export async function requireCaller(env: Env, request: Request, permission: Permission): Promise<Caller> {
  const isBrowser = hasSessionCookie(request) && !request.headers.has('authorization');
  const caller = await (isBrowser ? callerByCookie(env, request) : callerByKey(env, request));
  if (!caller) throw new Refusal('unauthorized', 'Your sign-in has ended. Sign in again');
  requirePermission(caller, permission);
  return caller;
}

import { createHash } from 'node:crypto';
import { FIRST_WORKSPACE, findApiKey, findMembership } from '../store/accounts.ts';
import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import { isSameSecret } from '../store/ids.ts';
import { Refusal } from '../workflow/refusal.ts';
import { authFor } from './instance.ts';

/** What a route needs of its caller. */
export type Permission = 'trigger' | 'read' | 'write' | 'manage';

export interface Caller {
  workspaceId: string;
  permissions: readonly Permission[];
  /** Unset for an API key. */
  user?: { id: string; name: string; email: string };
}

const OWNER: Permission[] = ['trigger', 'read', 'write', 'manage'];
const EDITOR: Permission[] = ['trigger', 'read', 'write'];

/** Keys are made by better-auth and looked up here by its hash, which costs one read and no write. */
export async function callerByKey(env: Env, request: Request): Promise<Caller> {
  const key = /^Bearer\s+(\S+)\s*$/i.exec(request.headers.get('authorization') ?? '')?.[1];
  if (!key) throw new Refusal('unauthorized', 'This needs an API key. Send it as "Authorization: Bearer <key>"');
  if (env.RUNNEL_ADMIN_KEY && isSameSecret(key, env.RUNNEL_ADMIN_KEY))
    return { workspaceId: FIRST_WORKSPACE, permissions: OWNER };
  const stored = await findApiKey(database(env), createHash('sha256').update(key).digest('base64url'));
  if (!stored || (stored.expiresAt && stored.expiresAt.getTime() <= Date.now()))
    throw new Refusal('unauthorized', 'The API key is not valid');
  return { workspaceId: stored.referenceId, permissions: EDITOR };
}

/** A browser sends its cookie along with another site's request, so that request must not count as the user's. */
function refuseOtherOrigins(request: Request): void {
  const origin = request.headers.get('origin');
  if (origin !== null && origin !== new URL(request.url).origin) {
    throw new Refusal('forbidden', 'A request from another origin cannot use a sign-in. Use an API key');
  }
}

export async function callerByCookie(env: Env, request: Request): Promise<Caller | undefined> {
  if (!request.headers.has('cookie')) return undefined;
  const signedIn = await (await authFor(env, request)).api.getSession({ headers: request.headers });
  if (!signedIn) return undefined;
  refuseOtherOrigins(request);
  const { id, name, email } = signedIn.user;
  const membership = await findMembership(database(env), id, signedIn.session.activeOrganizationId);
  return (
    membership && {
      workspaceId: membership.workspaceId,
      permissions: membership.role === 'owner' ? OWNER : EDITOR,
      user: { id, name, email },
    }
  );
}

export async function requireCaller(env: Env, request: Request, permission: Permission): Promise<Caller> {
  const signedIn = request.headers.has('authorization') ? undefined : await callerByCookie(env, request);
  const caller = signedIn ?? (await callerByKey(env, request));
  if (!caller.permissions.includes(permission))
    throw new Refusal('forbidden', `This needs the permission to ${permission}, which the caller lacks`);
  return caller;
}

import { type AuditRow, insertAuditEvent } from '../store/audit.ts';
import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import type { Caller } from './caller.ts';

export type AuditAction =
  | `workflow.${'published' | 'deleted' | 'enabled' | 'disabled'}`
  | `${'connection' | 'variable' | 'share' | 'workspace'}.${'created' | 'changed' | 'deleted'}`
  | `${'key' | 'invitation' | 'grant'}.${'created' | 'revoked'}`
  | `member.${'joined' | 'changed' | 'removed' | 'left'}`
  | `reset-link.${'created' | 'used'}`
  | `store.${'changed' | 'deleted'}`
  | 'connection.authorized'
  | 'sign-up.changed';

type Actor = Pick<Caller, 'workspaceId' | 'user' | 'role' | 'key'> & { env: Env };

export function describeActor({ user, key }: Actor): string {
  if (key) return `Key "${key.name}"`;
  return user?.email ?? 'Admin key';
}

/** Adds a line to the workspace's audit log. `target` names the thing as people know it. Never pass a secret. */
export async function recordAudit(
  requester: Actor,
  action: AuditAction,
  target: string,
  details: AuditRow['details'] = {},
): Promise<void> {
  const { env, workspaceId, role } = requester;
  // A guest has nobody to answer to, and could fill the database by repeating one change.
  if (role === 'guest') return;
  await insertAuditEvent(database(env), { workspaceId, actor: describeActor(requester), action, target, details });
}

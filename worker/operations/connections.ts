import { plugins } from '../../plugins/index.ts';
import { recordAudit } from '../auth/audit.ts';
import type { Connection } from '../shapes/common.ts';
import type { ConnectionTypeInfo } from '../shapes/connections.ts';
import { type ConnectionRow, findConnection, insertConnection, replaceConnection } from '../store/connections.ts';
import { database } from '../store/database.ts';
import { toIso } from '../store/runs.ts';
import type { JsonObject } from '../workflow/json.ts';
import { Refusal } from '../workflow/refusal.ts';
import { keepsConsent, newGrant } from './connection-grant.ts';
import { checkChange, checkValues, fieldsOf, requireType } from './connection-values.ts';
import type { Requester } from './requester.ts';

export interface NewConnection {
  name: string;
  type: string;
  values: JsonObject;
}

export const toConnection = ({ name, type, settings, updatedAt, authorizationProblem }: ConnectionRow): Connection => ({
  name,
  type,
  values: settings,
  status: authorizationProblem ? 'needs-authorization' : 'ready',
  statusReason: authorizationProblem ?? undefined,
  updatedAt: toIso(updatedAt),
});

export const noSuchConnection = (name: string) => new Refusal('not_found', `There is no connection named "${name}"`);

export function describeConnectionTypes(): ConnectionTypeInfo[] {
  const described = plugins.flatMap(({ name: plugin, icon, connections = [] }) =>
    connections.map((definition) => {
      const { type, label, description, test, oauth, guide } = definition;
      const abilities = { testable: test !== undefined, oauth: oauth !== undefined };
      return { type, plugin, label, description, icon, guide, fields: fieldsOf(definition), ...abilities };
    }),
  );
  return described.sort((a, b) => a.label.localeCompare(b.label));
}

export async function requireConnection({ env, workspaceId }: Requester, name: string): Promise<ConnectionRow> {
  const row = await findConnection(database(env), workspaceId, name);
  if (!row) throw noSuchConnection(name);
  return row;
}

export async function createConnection(
  requester: Requester,
  { name, type, values }: NewConnection,
): Promise<Connection> {
  const definition = requireType(type);
  const checked = checkValues(definition, values);
  const grant = newGrant(definition, checked);
  const row = await insertConnection(requester.env, requester.workspaceId, { name, type, ...checked }, grant);
  if (!row) throw new Refusal('conflict', `There is already a connection named "${name}"`);
  await recordAudit(requester, 'connection.created', name, { type });
  return toConnection(row);
}

export async function updateConnection(requester: Requester, name: string, values: JsonObject): Promise<Connection> {
  const stored = await requireConnection(requester, name);
  const checked = checkChange(requester.env, stored, values);
  const definition = requireType(stored.type);
  const grant = keepsConsent(definition, stored, checked) ? undefined : newGrant(definition, checked);
  const row = await replaceConnection(requester.env, stored, { name, type: stored.type, ...checked }, grant);
  if (!row) throw new Refusal('conflict', `Someone else has just changed "${name}". Look at it, and try again`);
  await recordAudit(requester, 'connection.changed', name);
  return toConnection(row);
}

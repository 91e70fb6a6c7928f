import { connectionTypes } from '../../engine/catalogue.ts';
import { type ConnectionRow, insertConnection, type OpenConnection } from '../../store/connections.ts';
import { toIso } from '../../store/runs.ts';
import type { JsonObject } from '../../workflow/json.ts';
import { toFieldSchema } from '../../workflow/node-type.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { didYouMean } from '../../workflow/validate/suggest.ts';
import { type Asker, parseOrRefuse } from '../route.ts';
import type { Connection } from '../shapes.ts';

export interface NewConnection {
  name: string;
  type: string;
  values: JsonObject;
}

export const toConnection = ({ name, type, settings, updatedAt }: ConnectionRow): Connection => ({
  name,
  type,
  values: settings,
  updatedAt: toIso(updatedAt),
});

/** Checks the values, and sorts them into those that may be shown again and those that may not. */
function splitValues({ name, type, values }: NewConnection): OpenConnection {
  const definition = connectionTypes.get(type);
  if (!definition)
    throw new Refusal(
      'bad_request',
      `There is no connection type "${type}". ${didYouMean(type, connectionTypes.keys())}`.trim(),
    );
  const entries = Object.entries(parseOrRefuse(definition.fields, values, 'The connection') as JsonObject);
  const { properties = {} } = toFieldSchema(definition.fields, 'input');
  const pick = (secret: boolean) =>
    Object.fromEntries(entries.filter(([key]) => Boolean(properties[key]?.secret) === secret));
  return { name, type, settings: pick(false), secrets: pick(true) };
}

export async function createConnection({ env, workspaceId }: Asker, connection: NewConnection): Promise<Connection> {
  const row = await insertConnection(env, workspaceId, splitValues(connection));
  if (!row) throw new Refusal('conflict', `There is already a connection named "${connection.name}"`);
  return toConnection(row);
}

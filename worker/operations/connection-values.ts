import { type ConnectionType, secretFieldsOf } from '../../plugins/_sdk/index.ts';
import { connectionTypes } from '../engine/registry/catalogue.ts';
import type { Env } from '../store/bindings.ts';
import { type ConnectionRow, type OpenConnection, openSecrets } from '../store/connections.ts';
import { quoteAll } from '../workflow/issues.ts';
import type { JsonObject } from '../workflow/json.ts';
import { exceedsBytes, formatBytes, limits } from '../workflow/limits.ts';
import { type FieldSchema, isFieldShown, toFieldSchema } from '../workflow/node-type.ts';
import { Refusal } from '../workflow/refusal.ts';
import { coerce } from '../workflow/template/coerce.ts';
import { didYouMean } from '../workflow/validate/suggest.ts';
import { parseOrRefuse } from './input.ts';

export type CheckedValues = Pick<OpenConnection, 'settings' | 'secrets'>;

export function requireType(type: string): ConnectionType<unknown> {
  const definition = connectionTypes.get(type);
  if (definition) return definition;
  const hint = didYouMean(type, connectionTypes.keys());
  throw new Refusal('bad_request', `There is no connection type "${type}". ${hint}`.trim());
}

export function fieldsOf(definition: ConnectionType<unknown>): FieldSchema {
  const schema = toFieldSchema(definition.fields, 'input');
  const { properties = {} } = schema;
  for (const name of secretFieldsOf(definition)) properties[name] = { ...properties[name], secret: true };
  return schema;
}

/** A misspelt `baseUrl` would otherwise be dropped, and the secret sent to the default address. */
function refuseUnknownFields({ properties = {} }: FieldSchema, values: JsonObject): void {
  const known = Object.keys(properties);
  const issues = Object.keys(values)
    .filter((field) => !known.includes(field))
    .map((field) => ({ field, message: `It has no field "${field}". Its fields are ${quoteAll(known)}` }));
  if (issues.length > 0) throw new Refusal('bad_request', 'The connection is not valid', issues.slice(0, 10));
}

/** Checks the values, and sorts them into those that may be shown again and those that may not. */
export function checkValues(definition: ConnectionType<unknown>, values: JsonObject): CheckedValues {
  if (exceedsBytes(JSON.stringify(values), limits.connectionBytes))
    throw new Refusal(
      'too_large',
      `A connection's values are over the limit of ${formatBytes(limits.connectionBytes)}`,
    );
  const schema = fieldsOf(definition);
  refuseUnknownFields(schema, values);
  const parsed = parseOrRefuse(definition.fields, coerce(values, schema), 'The connection') as JsonObject;
  const secretFields = secretFieldsOf(definition);
  const pick = (isSecret: boolean) =>
    Object.fromEntries(Object.entries(parsed).filter(([name]) => secretFields.includes(name) === isSecret));
  return { settings: pick(false), secrets: pick(true) };
}

/** Like `checkValues`, and a secret that is left out is kept, as long as it still goes where it did. */
export function checkChange(env: Env, stored: ConnectionRow, values: JsonObject): CheckedValues {
  const definition = requireType(stored.type);
  const form = fieldsOf(definition);
  // One that no longer applies, such as a client secret beside a service account's key, is dropped.
  const applies = (name: string) => isFieldShown(form.properties?.[name] ?? {}, form, values);
  const omitted = secretFieldsOf(definition).filter((name) => values[name] === undefined && applies(name));
  // Not opened without need, so that a connection whose key is lost can be entered again.
  const old = omitted.length > 0 ? openSecrets(env, stored) : {};
  const kept = omitted.filter((name) => old[name] !== undefined);
  const checked = checkValues(definition, { ...values, ...Object.fromEntries(kept.map((name) => [name, old[name]])) });

  const moved = Object.entries(form.properties ?? {})
    .filter(([, field]) => !field.keepsSecrets)
    .map(([name]) => name)
    .filter((name) => JSON.stringify(checked.settings[name]) !== JSON.stringify(stored.settings[name]));
  if (moved.length === 0 || kept.length === 0) return checked;
  const issues = kept.map((field) => ({ field, message: `Enter "${field}" again` }));
  throw new Refusal('bad_request', `A change of ${quoteAll(moved)} could send a secret somewhere new`, issues);
}

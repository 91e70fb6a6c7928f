import { isObject, type JsonObject } from '../../../workflow/json.ts';
import { listIn } from './source.ts';

const SAMPLES: JsonObject = { string: '', number: 0, boolean: false };

const namedFields = (fields: unknown) =>
  (listIn(fields) ?? []).filter(isObject).filter(({ name }) => typeof name === 'string' && name !== '');

function schemaOfField(field: JsonObject): JsonObject {
  const { type, itemType = 'string', fields, enumValues, enumItemType, description } = field;
  const described = description ? { description } : {};
  if (type === 'object') return { ...toJsonSchema(fields), ...described };
  if (type === 'array') return { type, items: schemaOfField({ type: itemType, fields }), ...described };
  if (type !== 'enum') return { type: Object.hasOwn(SAMPLES, String(type)) ? type : 'string', ...described };
  const values = (listIn(enumValues) ?? []).map(String);
  if (enumItemType === 'number') return { type: 'number', enum: values.map(Number), ...described };
  if (enumItemType === 'boolean') return { type: 'boolean', enum: values.map((text) => text === 'true'), ...described };
  return { type: 'string', enum: values, ...described };
}

/** The schema builder's fields as a JSON Schema. It had no way to make one optional. */
export function toJsonSchema(fields: unknown): JsonObject {
  const properties = Object.fromEntries(namedFields(fields).map((field) => [field.name, schemaOfField(field)]));
  return { type: 'object', properties, required: Object.keys(properties) };
}

export function sampleOf(schema: unknown): unknown {
  const { type, properties, items, enum: values } = isObject(schema) ? schema : ({} as JsonObject);
  if (Array.isArray(values)) return values[0] ?? null;
  if (type === 'array') return [sampleOf(items)];
  if (!isObject(properties)) return SAMPLES[String(type)];
  return Object.fromEntries(Object.entries(properties).map(([name, member]) => [name, sampleOf(member)]));
}

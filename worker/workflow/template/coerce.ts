import { isObject } from '../json.ts';
import { childSchema, type FieldSchema } from '../node-type.ts';
import { hasTemplate } from './parse.ts';

const NUMBER = /^\s*-?\d+(\.\d+)?\s*$/;

function coerceFields(values: Record<string, unknown>, schema: FieldSchema): Record<string, unknown> {
  const entries = Object.entries(values).flatMap(([key, value]) => {
    const field = childSchema(schema, key);
    const isUnset = value === undefined || (value === null && typeof field?.type === 'string');
    return isUnset ? [] : [[key, coerce(value, field)]];
  });
  return Object.fromEntries(entries);
}

/**
 * Gives a value the type that its field wants, where that loses nothing: a number for a text field,
 * digits for a number field. A null in a typed field leaves it unset. Anything else is for the schema to refuse.
 */
export function coerce(value: unknown, schema: FieldSchema | undefined): unknown {
  if (schema?.templates === 'parts' && typeof value === 'object') return value;
  if (schema?.rules) return isObject(value) ? value : coerce(value, { type: 'string' });
  switch (schema?.type) {
    case 'string':
      if (typeof value === 'object') return value === null ? value : JSON.stringify(value);
      return value === undefined ? value : String(value);
    case 'number':
    case 'integer':
      return typeof value === 'string' && NUMBER.test(value) && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER
        ? Number(value)
        : value;
    case 'boolean':
      return value === 'true' || value === 'false' ? value === 'true' : value;
    case 'array':
      if (schema.widget === 'list' && typeof value === 'string' && !hasTemplate(value)) {
        return value.split(',').flatMap((item) => item.trim() || []);
      }
      return Array.isArray(value) && schema.items?.type ? value.map((item) => coerce(item, schema.items)) : value;
    case 'object':
      return isObject(value) ? coerceFields(value, schema) : value;
    default:
      return value;
  }
}

import { childSchema, type FieldSchema } from '../../workflow/node-type.ts';
import { braces, propertyKey } from '../syntax/text.ts';

/** As much as has to be known of a TypeScript type to write code that compiles. `json` is the type that allows anything. */
export type Kind = 'json' | 'string' | 'number' | 'boolean' | 'other';

const SHAPING_KEYWORDS = ['type', 'anyOf', 'oneOf', 'allOf', 'enum', 'const', '$ref'];

export function kindOf(schema: FieldSchema | undefined): Kind {
  if (!schema || !SHAPING_KEYWORDS.some((keyword) => keyword in schema)) return 'json';
  if ('enum' in schema || 'const' in schema) return 'other';
  if (schema.type === 'integer') return 'number';
  return schema.type === 'string' || schema.type === 'number' || schema.type === 'boolean' ? schema.type : 'other';
}

export interface Typed {
  schema?: FieldSchema;
  mayBeMissing?: boolean;
}

/** The type of `value[key]`, or undefined when TypeScript would refuse to read that key. */
export function typeOfKey(value: Typed, key: string, optional: boolean): Typed | undefined {
  const { schema } = value;
  if (kindOf(schema) === 'json') return {};
  if (value.mayBeMissing && !optional) return undefined;
  if (key === 'length' && (schema?.type === 'array' || schema?.type === 'string'))
    return { schema: { type: 'number' } };
  if (schema?.type === 'array')
    return /^(0|[1-9]\d{0,8})$/.test(key) && schema.items ? { schema: schema.items } : undefined;
  const child = schema?.type === 'object' ? childSchema(schema, key) : undefined;
  const isOptional = Object.hasOwn(schema?.properties ?? {}, key) && !schema?.required?.includes(key);
  return child && { schema: child, mayBeMissing: isOptional };
}

/** A schema as a TypeScript type, with `Json` for whatever is not plain. */
export function printType(schema: FieldSchema | undefined, json: () => string): string {
  const kind = kindOf(schema);
  if (kind !== 'json' && kind !== 'other') return kind;
  if (schema?.type !== 'object') return json();
  const { properties, additionalProperties: rest, required = [] } = schema;
  if (!properties) return `Record<string, ${printType(typeof rest === 'object' ? rest : undefined, json)}>`;
  const members = Object.entries(properties).map(
    ([key, child]) => `${propertyKey(key)}${required.includes(key) ? '' : '?'}: ${printType(child, json)};`,
  );
  return typeof rest === 'object' ? json() : braces(members);
}

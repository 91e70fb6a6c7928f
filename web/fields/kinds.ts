import { isObject } from '../../worker/workflow/json.ts';
import type { FieldSchema } from '../../worker/workflow/node-type.ts';

/** The editors that a field can have. */
export type Kind =
  | 'text'
  | 'number'
  | 'boolean'
  | 'enum'
  | 'duration'
  | 'cron'
  | 'timezone'
  | 'workflow'
  | 'remote'
  | 'file'
  | 'item-field'
  | 'mapping'
  | 'key-value'
  | 'object'
  | 'list'
  | 'free-list'
  | 'condition'
  | 'schema'
  | 'free';

const BY_WIDGET: Record<string, Kind> = {
  text: 'text',
  multiline: 'text',
  code: 'text',
  sql: 'text',
  expression: 'text',
  json: 'free',
  'remote-select': 'remote',
  'key-value': 'key-value',
  list: 'list',
  file: 'file',
  'item-field': 'item-field',
  duration: 'duration',
  cron: 'cron',
  timezone: 'timezone',
  workflow: 'workflow',
  condition: 'condition',
  schema: 'schema',
};

/** A schema without the choice of null, and with a choice among constants as an enum. */
export function simplified(schema: FieldSchema): FieldSchema {
  const choices = schema.anyOf?.filter(({ type }) => type !== 'null');
  if (choices?.length === 1) return { ...choices[0], ...schema, anyOf: undefined };
  if (choices?.every((choice) => 'const' in choice)) return { ...schema, enum: choices.map((choice) => choice.const) };
  const types = Array.isArray(schema.type) ? schema.type.filter((type) => type !== 'null') : [];
  return types.length === 1 ? { ...schema, type: types[0] } : schema;
}

export function kindOf(schema: FieldSchema): Kind {
  if (schema.widget === 'expression' && schema.rules) return 'condition';
  if (schema.widget === 'expression' && schema.list) return 'mapping';
  const byWidget = BY_WIDGET[schema.widget ?? ''];
  if (byWidget) return byWidget;
  if (schema.enum || 'const' in schema) return 'enum';
  switch (schema.type) {
    case 'string':
      return 'text';
    case 'number':
    case 'integer':
      return 'number';
    case 'boolean':
      return 'boolean';
    case 'object':
      return schema.properties ? 'object' : 'key-value';
    case 'array':
      return kindOf(simplified(schema.items ?? {})) === 'free' ? 'free-list' : 'list';
    default:
      return 'free';
  }
}

/** Whether a kind's own control can show the value. A template, or a value of the wrong type, is shown as written. */
export function canShow(kind: Kind, value: unknown): boolean {
  if (value === undefined) return true;
  if (kind === 'key-value' || kind === 'object') return isObject(value);
  if (kind === 'list' || kind === 'free-list') return Array.isArray(value);
  return typeof value !== 'object' && !String(value).includes('{{');
}

/** `batchSize` as "Batch size", for a field that has no title. */
export function titleOf(key: string, { title }: FieldSchema): string {
  const words = key
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[_-]+/g, ' ')
    .toLowerCase();
  return title ?? words.charAt(0).toUpperCase() + words.slice(1);
}

import type { WorkflowNode } from '../../../../worker/workflow/document.ts';
import { isObject } from '../../../../worker/workflow/json.ts';

const BLANKS: Record<string, unknown> = {
  number: 0,
  integer: 0,
  boolean: false,
  checkbox: false,
  array: [],
  multiselect: [],
  files: [],
  file: null,
};

const blankOf = (type: unknown) => (Object.hasOwn(BLANKS, String(type)) ? BLANKS[String(type)] : '');

function sampleOfSchema(schema: unknown): unknown {
  if (!isObject(schema)) return {};
  if (Array.isArray(schema.enum)) return schema.enum[0];
  if (schema.type !== undefined && schema.type !== 'object') return blankOf(schema.type);
  const properties = Object.entries(isObject(schema.properties) ? schema.properties : {});
  return Object.fromEntries(properties.map(([name, property]) => [name, sampleOfSchema(property)]));
}

/** What to offer as a run's input: the trigger's pin, or else blanks in the shape that the trigger gives. */
export function sampleInputOf({ type, config, pinned }: WorkflowNode): unknown {
  if (pinned !== undefined) return pinned;
  switch (type) {
    case 'trigger/webhook':
      return { method: 'POST', path: '/', headers: {}, query: {}, body: sampleOfSchema(config.schema) };
    case 'trigger/schedule':
      return { scheduledAt: new Date().toISOString() };
    case 'trigger/topic':
      return { id: 'test', payload: {} };
    case 'trigger/chat':
      return { sessionId: 'test', message: 'Hello', files: [] };
    case 'trigger/form': {
      const fields = Array.isArray(config.fields) ? config.fields.filter(isObject) : [];
      return Object.fromEntries(fields.map((field) => [field.name, blankOf(field.type)]));
    }
    default:
      return {};
  }
}

import type { FieldChange } from '../../../worker/workflow/changes.ts';
import { isObject } from '../../../worker/workflow/json.ts';
import { childSchema, type FieldSchema } from '../../../worker/workflow/node-type.ts';
import { isSameJson } from '../../../worker/workflow/same-json.ts';
import { titleOf } from '../../fields/kinds.ts';
import { describeValue, isCondition } from '../../graph/wording.ts';

/** One control that changed, named as the form names it. A side without a value is undefined. */
export interface WordedChange {
  title: string;
  before?: string;
  after?: string;
}

/** The titles of what steps and workflows have, whatever their type. */
const GENERAL: Record<string, FieldSchema> = {
  each: { title: 'For each item', properties: { items: { title: 'List' }, concurrency: { title: 'Items at a time' } } },
  retry: { title: 'Retries', properties: { delay: { title: 'First delay' }, on: { title: 'Try again after' } } },
  onError: { title: 'On error', labels: { fail: 'Fail the run', continue: 'Go on', branch: 'Take the port "error"' } },
  join: { title: 'With several edges', labels: { all: 'Wait for all of them', any: 'Run on the first' } },
  disabled: { type: 'boolean' },
  output: { title: 'Result of a run' },
  onFailure: { title: 'When a run fails' },
  mcp: { title: 'MCP' },
};

const isNested = (value: unknown) => typeof value === 'object' && value !== null;
const isPlainList = (value: unknown) => Array.isArray(value) && !value.some(isNested);

function wordsFor(value: unknown, field: FieldSchema | undefined): string | undefined {
  if (value === undefined) return undefined;
  if (Array.isArray(value) && isPlainList(value))
    return value.map((item) => describeValue(item, field?.items)).join(', ') || 'An empty list';
  return value === '' ? 'Empty text' : describeValue(value, field);
}

function wordChange(title: string, before: unknown, after: unknown, field: FieldSchema | undefined): WordedChange[] {
  if (isSameJson(before, after)) return [];
  const sides = [before, after].filter((side) => side !== undefined);
  const isList = sides.every(Array.isArray) && !sides.every(isPlainList);
  const keys = [...new Set(sides.flatMap((side) => Object.keys(Object(side))))];
  if (!isCondition(field) && keys.length > 0 && (isList || sides.every(isObject))) {
    return keys.flatMap((key) => {
      const inner = childSchema(field, isList ? Number(key) : key);
      const name = isList ? Number(key) + 1 : field?.properties?.[key] ? titleOf(key, inner ?? {}) : key;
      return wordChange(
        title ? `${title} › ${name}` : String(name),
        Reflect.get(Object(before), key),
        Reflect.get(Object(after), key),
        inner,
      );
    });
  }
  const [old, current] = [wordsFor(before, field), wordsFor(after, field)];
  // Where words hide the difference, as between 7 and "7", only the JSON shows it.
  if (old === current) return [{ title, before: JSON.stringify(before), after: JSON.stringify(after) }];
  return [{ title, before: old, after: current }];
}

/** Changes of fields, each taken down to the controls that differ. `input` is the schema of the step's type. */
export const wordChanges = (changes: FieldChange[], input?: FieldSchema): WordedChange[] =>
  changes.flatMap(({ field, isSetting, before, after }) => {
    const schema = isSetting ? childSchema(input, field) : GENERAL[field];
    return wordChange(titleOf(field, schema ?? {}), before, after, schema);
  });

/** The parts that differ between two values, such as a step's input in a run and in its replay. */
export const wordValueChange = (before: unknown, after: unknown, schema?: FieldSchema) =>
  wordChange('', before, after, schema);

import { isObject } from '../../worker/workflow/json.ts';
import type { FieldSchema } from '../../worker/workflow/node-type.ts';

// What is in a value, found by looking at only so much of it: a value may have a million parts.

const MOST_LOOKED_AT = 500;
const MOST_ITEMS = 50;
const FIELD_DEPTH = 3;
const SCHEMA_DEPTH = 6;

/** A request's or an answer's headers, which are many and seldom wanted. */
export const isBulky = (key: string | number) => key === 'headers';

export interface FoundList {
  path: string[];
  items: unknown[];
}

/** The lists of objects in a value, shallowest first, other than those inside another list. */
export function listsIn(value: unknown): FoundList[] {
  const lists: FoundList[] = [];
  const queue = [{ path: [] as string[], part: value }];
  for (const { path, part } of queue) {
    if (Array.isArray(part) && isObject(part[0])) lists.push({ path, items: part });
    if (!isObject(part)) continue;
    for (const key of Object.keys(part).slice(0, Math.max(0, MOST_LOOKED_AT - queue.length)))
      queue.push({ path: [...path, key], part: part[key] });
  }
  return lists;
}

export interface ItemField {
  path: string[];
  /** Its value in the first item that has it. */
  example: unknown;
}

/** The fields of the first items of a list. An object's fields stand in its place. */
export function fieldsOf(items: readonly unknown[], most: number): ItemField[] {
  const fields = new Map<string, ItemField>();
  function visit(example: unknown, path: string[]) {
    const keys = isObject(example) && path.length < FIELD_DEPTH ? Object.keys(example) : [];
    if (keys.length > 0 && !path.some(isBulky))
      for (const key of keys.slice(0, most)) visit(Reflect.get(Object(example), key), [...path, key]);
    else if (fields.size < most && !fields.has(JSON.stringify(path)))
      fields.set(JSON.stringify(path), { path, example });
  }
  for (const item of items.slice(0, MOST_ITEMS)) visit(item, []);
  return [...fields.values()];
}

/** A value in the shape of a schema, for before there is data. Each plain value is a symbol that names its type. */
export function outlineOf(schema: FieldSchema | undefined, depth = 0): unknown {
  const shape = schema?.anyOf?.find(({ type }) => type !== 'null') ?? schema;
  if (depth < SCHEMA_DEPTH && shape?.items?.properties) return [outlineOf(shape.items, depth + 1)];
  const fields = depth < SCHEMA_DEPTH ? Object.entries(shape?.properties ?? {}) : [];
  if (fields.length > 0) return Object.fromEntries(fields.map(([key, field]) => [key, outlineOf(field, depth + 1)]));
  const [type = 'any'] = [shape?.type ?? []].flat();
  return Symbol({ string: 'text', array: 'list', integer: 'number' }[type] ?? type);
}

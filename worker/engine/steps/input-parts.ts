import { Interpolated } from '../../../plugins/_sdk/index.ts';
import { valueAt } from '../../workflow/json.ts';
import { childSchema, type FieldSchema } from '../../workflow/node-type.ts';

/** What JSON loses of an `Interpolated` in a step's input. A template alone needs no `values`: the input holds its one. */
export interface Parts {
  path: (string | number)[];
  strings: readonly string[];
  values?: readonly unknown[];
}

export function findParts(value: unknown, schema: FieldSchema | undefined, path: Parts['path'] = []): Parts[] {
  if (value instanceof Interpolated)
    return [{ path, strings: value.strings, values: value.alone ? undefined : value.values }];
  if (
    typeof value !== 'object' ||
    value === null ||
    !(schema?.properties || schema?.items?.type || schema?.items?.templates)
  )
    return [];
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return entries.flatMap(([key, child]) => findParts(child, childSchema(schema, key), [...path, key]));
}

/** Puts the parts back into an input that was read from storage. */
export function withParts(input: unknown, parts: Parts[] = []): unknown {
  for (const { path, strings, values } of parts) {
    const parent = valueAt(input, path.slice(0, -1)) as Record<string | number, unknown>;
    parent[path.at(-1) as string | number] = new Interpolated(strings, values ?? [valueAt(input, path)]);
  }
  return input;
}

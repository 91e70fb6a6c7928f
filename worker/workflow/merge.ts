import { textOf } from './compare.ts';
import { isObject, valueAt } from './json.ts';

export class MergeError extends Error {}

export interface MergeOptions {
  inputs: unknown[];
  mode: 'append' | 'position' | 'field';
  unmatched: 'keep' | 'discard';
  field: string;
  otherField?: string;
  join: 'inner' | 'left' | 'right' | 'full';
}

/** More rows than this cannot fit in a step's output, so a join that would make them stops early. */
const MOST_ROWS = 1_000_000;

function toList(input: unknown, position: number): unknown[] {
  if (input === undefined || input === null) return [];
  if (Array.isArray(input)) return input;
  throw new MergeError(
    `"inputs[${position}]" must be a list, not ${isObject(input) ? 'an object' : JSON.stringify(input).slice(0, 60)}`,
  );
}

/** An item that is no object goes under the name of its list, so that it is not lost. */
const asFields = (item: unknown, position: number) =>
  isObject(item) ? item : { [`input${position + 1}`]: item ?? null };

function byPosition(lists: unknown[][], unmatched: MergeOptions['unmatched']): unknown[] {
  const lengths = lists.map((list) => list.length);
  const length = unmatched === 'keep' ? Math.max(...lengths) : Math.min(...lengths);
  return Array.from({ length }, (_, index) =>
    Object.fromEntries(lists.flatMap((list, position) => Object.entries(asFields(list[index], position)))),
  );
}

/** A column from a CSV may have a dot in its name. */
function fieldOf(item: unknown, field: string): unknown {
  const own = valueAt(item, [field]);
  return own === undefined ? valueAt(item, field.split('.')) : own;
}

/** 7 matches "7", since ids often arrive as text from one source. A missing or blank key matches nothing. */
function keyOf(item: unknown, field: string): string | undefined {
  const key = textOf(fieldOf(item, field));
  return key.trim() === '' ? undefined : key;
}

function joinTwo(left: unknown[], right: unknown[], { field, otherField = field, join }: MergeOptions): unknown[] {
  const partners = Map.groupBy(right, (item) => keyOf(item, otherField));
  const matchedKeys = new Set<string | undefined>();
  const rows: unknown[] = [];
  for (const item of left) {
    const key = keyOf(item, field);
    const matches = key === undefined ? undefined : partners.get(key);
    if (matches) matchedKeys.add(key);
    else if (join === 'left' || join === 'full') rows.push(item);
    for (const match of matches ?? []) rows.push({ ...asFields(item, 0), ...asFields(match, 1) });
    if (rows.length > MOST_ROWS)
      throw new MergeError(
        `The join gives over ${MOST_ROWS.toLocaleString('en')} rows. Match on a field with fewer repeats`,
      );
  }
  const keepsRight = join === 'right' || join === 'full';
  return keepsRight ? [...rows, ...right.filter((item) => !matchedKeys.has(keyOf(item, otherField)))] : rows;
}

export function mergeLists(options: MergeOptions): unknown[] {
  const lists = options.inputs.map(toList);
  if (options.mode === 'append') return lists.flat();
  if (options.mode === 'position') return byPosition(lists, options.unmatched);
  for (const [position, list] of lists.entries()) {
    const field = position === 0 ? options.field : (options.otherField ?? options.field);
    if (list.length > 0 && list.every((item) => fieldOf(item, field) === undefined))
      throw new MergeError(`No item of "inputs[${position}]" has the field "${field}"`);
  }
  return lists.reduce((left, right) => joinTwo(left, right, options));
}

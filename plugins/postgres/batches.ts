import { ActionError, isJsonStructure, toText } from '../_sdk/index.ts';
import type { Statement } from './statements.ts';
import { type Column, columnOf, quoted, type Table, valueFor } from './table.ts';
import { Literal } from './types.ts';

export type Row = Record<string, unknown>;

/** Rows that have the same fields, and so fit one statement. A field that a row lacks is not written as null. */
export interface Batch {
  columns: Column[];
  /** Where its rows are among all of them. */
  positions: number[];
}

/** The name of a row's number in its batch, from 1. */
export const ORDINAL = 'runnel ordinal';

const cellOf = (row: Row | undefined, { name }: Column) => (row && Object.hasOwn(row, name) ? row[name] : undefined);

/** The columns that identify a row. Every row must have a key, and one of its own. */
export function keyColumns(table: Table, rows: Row[], named: string[] | undefined): Column[] {
  const keys = named?.length ? named.map((name) => columnOf(table, name)) : table.columns.filter(({ isKey }) => isKey);
  if (keys.length === 0) throw new ActionError(`The table "${table.name}" has no primary key. Set "matchOn"`);
  const seen = new Map<string, number>();
  for (const [position, row] of rows.entries()) {
    const texts = keys.map((column) => toText(cellOf(row, column)));
    const blank = keys.find((_, index) => texts[index]?.trim() === '');
    if (blank) throw new ActionError(`Row ${position} has no "${blank.name}" to match on`);
    const key = JSON.stringify(texts);
    if (seen.has(key))
      throw new ActionError(
        `Rows ${seen.get(key)} and ${position} have the same key, ${texts.join(', ')}. Put a Unique step first`,
      );
    seen.set(key, position);
  }
  return keys;
}

/** With `named`, only those fields and the keys are written. Without it, every field must be a column. */
export function toBatches(table: Table, rows: Row[], named: string[] | undefined, keys: Column[] = []): Batch[] {
  const fields = new Set(rows.flatMap((row) => Object.keys(row)));
  const written = named?.length
    ? [...named.map((name) => columnOf(table, name)), ...keys]
    : [...fields].map((name) => columnOf(table, name, '. To leave the field out, set "columns"'));
  const columnsOf = (row: Row | undefined) =>
    table.columns.filter((column) => written.includes(column) && cellOf(row, column) !== undefined);
  const groups = Map.groupBy(rows.keys(), (position) => columnsOf(rows[position]).map(quoted).join());
  return Array.from(groups.values(), (positions) => {
    const columns = columnsOf(rows[positions[0] ?? 0]);
    if (columns.length === 0) throw new ActionError(`Row ${positions[0]} has no field to write`);
    return { columns, positions };
  });
}

function jsonOf(column: Column, value: unknown): string {
  // Text that is already JSON is taken as that, as it is in a query.
  if (column.kind === 'json' && typeof value === 'string' && isJsonStructure(value)) return value;
  return JSON.stringify(valueFor(column, value));
}

/**
 * A statement that reads a batch as the table `given`. The rows go as one JSON value, so their number is not bound by
 * that of parameters, and each cell is read by its column's type, which refuses 7.5 for an integer.
 */
export function statementOver(
  { columns, positions }: Batch,
  rows: Row[],
  write: (source: string) => string,
): Statement {
  const objects = positions.map((position) => {
    const members = columns.map((column, index) => `"c${index}":${jsonOf(column, cellOf(rows[position], column))}`);
    return `{${members.join()}}`;
  });
  const types = columns.map(({ type }, index) => `c${index} ${type}`).join(', ');
  const names = `${columns.map(quoted).join(', ')}, "${ORDINAL}"`;
  const source = `rows from (json_to_recordset($1::json) as (${types})) with ordinality as given(${names})`;
  return { text: write(source), parameters: [new Literal(`[${objects.join()}]`)], places: [] };
}

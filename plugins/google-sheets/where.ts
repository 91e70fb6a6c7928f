import { ActionError } from '../_sdk/index.ts';
import { type Columns, comparable, ROW_NUMBER } from './columns.ts';
import type { SheetRow } from './sheet.ts';

/** Gives a function that reads one column of a row, for comparing. `row_number` counts as a column. */
export function cellReader(columns: Columns, name: string): (row: SheetRow) => string {
  if (name === ROW_NUMBER) return ({ number }) => String(number);
  const index = columns.require(name);
  return ({ cells }) => comparable(cells[index]);
}

/** Each named column has to hold its value, or one of a list of them. */
export function rowMatcher(columns: Columns, where: Record<string, unknown>): (row: SheetRow) => boolean {
  const tests = Object.entries(where).map(([name, given]) => {
    const values = [given].flat();
    // A value that is missing would otherwise pick every row whose cell is empty.
    if (values.some((value) => value === null || typeof value === 'object' || value === undefined))
      throw new ActionError(`The value to look for in ${JSON.stringify(name)} must be text, a number, true or false`);
    const wanted = new Set(values.map(comparable));
    const read = cellReader(columns, name);
    return (row: SheetRow) => wanted.has(read(row));
  });
  return (row) => tests.every((test) => test(row));
}

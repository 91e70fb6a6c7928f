import { ActionError, field, z } from '../_sdk/index.ts';
import { type Columns, comparable, ROW_NUMBER } from './columns.ts';
import { cell, type SheetRow } from './sheet.ts';

// A list and not an object, whose key would vanish with a template that finds nothing, and so let more rows through.
const condition = z.object({
  column: field.text('Column', { example: 'Email' }).min(1),
  is: field.select('Is', ['equal', 'empty']).default('equal'),
  value: z
    .union([cell, z.array(cell)])
    .meta({
      title: 'Value',
      description: 'Or a list of values',
      examples: ['jo@example.com'],
      showWhen: { is: ['equal'] },
    })
    .optional(),
});

export const whereField = (description: string, examples?: unknown[]) =>
  z.array(condition).meta({ title: 'Where', description, examples });

/** Gives a function that reads one column of a row, for comparing. `row_number` counts as a column. */
export function cellReader(columns: Columns, name: string): (row: SheetRow) => string {
  if (name === ROW_NUMBER) return ({ number }) => String(number);
  const index = columns.require(name);
  return ({ cells }) => comparable(cells[index]);
}

/** A row has to meet every condition. */
export function rowMatcher(columns: Columns, where: z.output<typeof condition>[]): (row: SheetRow) => boolean {
  const tests = where.map(({ column, is, value }) => {
    if (is === 'equal' && value === undefined)
      throw new ActionError(`There is no value to look for in ${JSON.stringify(column)}`);
    const wanted = new Set(is === 'empty' ? [''] : [value].flat().map(comparable));
    const read = cellReader(columns, column);
    return (row: SheetRow) => wanted.has(read(row));
  });
  return (row) => tests.every((test) => test(row));
}

import { ActionError, field, toText, z } from '../_sdk/index.ts';
import { type Cell, type Columns, ROW_NUMBER } from './columns.ts';
import { more } from './fields.ts';

const MOST_ROWS = 10_000;
const MOST_CELL_CHARACTERS = 50_000;
/** Typed into a cell, these begin a formula, and an apostrophe is swallowed. */
const SPECIAL_START = /^\s*[=+\-@']/;
const NEGATIVE_NUMBER = /^-[\d.,]+%?$/;

export type Row = Record<string, unknown>;
export type WriteAs = 'raw' | 'parsed' | 'formulas';
/** By position. Google leaves a cell alone for a null. */
export type RowCells = (Cell | null)[];

export const rowFields = {
  row: field
    .keyValue('Row', { description: "Values by their column's header", example: { Email: 'jo@example.com' } })
    .optional(),
  rows: z
    .array(z.record(z.string(), z.unknown()))
    .max(MOST_ROWS)
    .meta({ title: 'Rows', description: 'Or a list of such rows, which go in one request', widget: 'json' })
    .optional(),
  writeAs: field
    .select('Write as', ['raw', 'parsed', 'formulas'], {
      description:
        'Raw keeps text as text. Parsed reads dates and numbers in it. Formulas also runs what starts with =',
      ...more,
    })
    .default('raw'),
  unknownColumns: field
    .select('Columns that the sheet lacks', ['fail', 'add', 'ignore'], {
      description: 'An empty sheet always gets its headers',
      ...more,
    })
    .default('fail'),
};

export function givenRows({ row, rows }: { row?: Row; rows?: Row[] }): Row[] {
  const hasRow = row !== undefined && Object.keys(row).length > 0;
  if (hasRow && rows) throw new ActionError('Fill in "row" or "rows", and not both');
  if (!hasRow && !rows) throw new ActionError('There is nothing to write. Fill in "row" or "rows"');
  return rows ?? [row ?? {}];
}

export const inputOptionOf = (writeAs: WriteAs) => (writeAs === 'raw' ? 'RAW' : 'USER_ENTERED');

function toCell(value: unknown, name: string): Cell {
  if (typeof value === 'number' || typeof value === 'boolean') return value;
  const text = toText(value);
  if (text.length <= MOST_CELL_CHARACTERS) return text;
  throw new ActionError(`The value for ${JSON.stringify(name)} has ${text.length} characters, and a cell holds 50,000`);
}

/** Puts a row's values at their columns' positions. Those that have no column are left out. */
export function toCells(row: Row, columns: Columns): RowCells {
  const cells: RowCells = [];
  for (const [name, value] of Object.entries(row)) {
    const index = name === ROW_NUMBER || value === undefined ? undefined : columns.find(name);
    if (index === undefined) continue;
    if (cells[index] !== undefined)
      throw new ActionError(`A row has two values for the column ${JSON.stringify(columns.names[index])}`);
    cells[index] = toCell(value, name);
  }
  return Array.from(cells, (value) => value ?? null);
}

/** What to send for the cells to be taken as `writeAs` says. The one at `keyIndex` stays as it is, to be found again. */
export function escaped(cells: RowCells, writeAs: WriteAs, keyIndex?: number): RowCells {
  if (writeAs === 'raw') return cells;
  return cells.map((value, index) => {
    if (typeof value !== 'string') return value;
    const isSpecial = writeAs === 'parsed' && SPECIAL_START.test(value) && !NEGATIVE_NUMBER.test(value);
    return isSpecial || index === keyIndex ? `'${value}` : value;
  });
}

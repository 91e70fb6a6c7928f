import { type ActionContext, ActionError, z } from '../_sdk/index.ts';
import { inputOptionOf, type Row, type RowCells, type WriteAs } from './cells.ts';
import { Columns, columnLetters, ROW_NUMBER } from './columns.ts';
import type { Sheet } from './sheet.ts';

/** Writes each row's cells from column A on, in one request. */
export async function writeCells(sheet: Sheet, blocks: [firstRow: number, rows: RowCells[]][], writeAs: WriteAs) {
  if (blocks.length === 0) return;
  const data = blocks.map(([firstRow, values]) => ({ range: sheet.range(`A${firstRow}`), values }));
  const json = { valueInputOption: inputOptionOf(writeAs), data };
  await sheet.http.json({ url: `${sheet.url}/values:batchUpdate`, json }, z.object({}));
}

async function addColumns(sheet: Sheet, columns: Columns, names: string[]): Promise<Columns> {
  const { sheetId, columnCount } = await sheet.properties();
  const length = columns.names.length + names.length - columnCount;
  if (length > 0) await sheet.change([{ appendDimension: { sheetId, dimension: 'COLUMNS', length } }]);
  await writeCells(sheet, [[sheet.headerRow, [[...columns.names.map(() => null), ...names]]]], 'raw');

  const after = await sheet.readColumns();
  if (names.every((name) => after.find(name) !== undefined)) return after;
  throw new ActionError('The header row was changed while columns were being added to it', { retry: true });
}

/** Gives the columns to write these rows to, once those that are missing have been dealt with. */
export async function columnsFor(sheet: Sheet, columns: Columns, rows: Row[], unknown: 'fail' | 'add' | 'ignore') {
  const given = new Set(rows.flatMap(Object.keys));
  const missing = [...given].filter((name) => name !== ROW_NUMBER && columns.find(name) === undefined);
  const [first] = missing;
  if (first === undefined) return columns;
  if (unknown === 'add' || columns.named.length === 0) {
    if (missing.some((name) => name.trim() === '')) throw new ActionError('A row has a value whose name is empty');
    // Of names that differ only in case, the first is the header.
    const distinct = missing.filter((name, index) => new Columns(missing.slice(0, index)).find(name) === undefined);
    return addColumns(sheet, columns, distinct);
  }
  if (unknown === 'fail') columns.require(first, '. To add or ignore others, set "unknownColumns"');
  return columns;
}

const appendAnswer = z.object({ updates: z.object({ updatedRange: z.string() }) });
const placement = z.object({ letters: z.string(), firstRow: z.number() });

const indexOfLetters = (letters: string) =>
  [...letters].reduce((count, letter) => count * 26 + letter.charCodeAt(0) - 64, 0) - 1;

/** Adds rows below the table in one request, and gives the number of the first. */
export async function appendCells(
  sheet: Sheet,
  columns: Columns,
  rows: RowCells[],
  writeAs: WriteAs,
  { progress, saveProgress }: Pick<ActionContext, 'progress' | 'saveProgress'>,
): Promise<number> {
  const firstFilled = (cells: RowCells) => cells.findIndex((value) => value !== null);
  const start = rows.reduce((least, cells) => Math.min(least, firstFilled(cells)), columns.firstNamedIndex);
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), columns.names.length);

  let placed = placement.safeParse(progress).data;
  if (!placed) {
    const table = `${columnLetters(start)}${sheet.headerRow}:${columnLetters(width - 1)}`;
    const { updates } = await sheet.http.json(
      {
        url: `${sheet.valuesUrl(table)}:append`,
        // Without inserting, appends that come at once write over each other.
        query: { valueInputOption: inputOptionOf(writeAs), insertDataOption: 'INSERT_ROWS' },
        json: { values: rows.map((cells) => cells.slice(start)) },
      },
      appendAnswer,
    );
    const [, letters, row] = /!([A-Z]+)(\d+)(?::[A-Z]+\d+)?$/.exec(updates.updatedRange) ?? [];
    if (!letters) throw new ActionError(`Google put the rows at ${updates.updatedRange}, which is not a range`);
    placed = { letters, firstRow: Number(row) };
    if (indexOfLetters(letters) === start) return placed.firstRow;
    await saveProgress(placed);
  }

  // Google starts at the first column of the last block of cells, which after a gap may not be the table's first.
  const overwritten = width + Math.max(0, indexOfLetters(placed.letters) - start);
  const aligned = rows.map((cells) => Array.from({ length: overwritten }, (_, index) => cells[index] ?? ''));
  await writeCells(sheet, [[placed.firstRow, aligned]], writeAs);
  return placed.firstRow;
}

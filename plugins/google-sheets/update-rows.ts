import type { GoogleContext } from '../_google/drive-files.ts';
import { type ActionContext, ActionError, defineAction, field, PAGING_TIMEOUT_MS, z } from '../_sdk/index.ts';
import { escaped, givenRows, type Row, type RowCells, rowFields, toCells } from './cells.ts';
import { type Columns, comparable, ROW_NUMBER } from './columns.ts';
import { connection } from './connection.ts';
import { columnChoices, headerRowField, more, sheetFields, sheetOptions } from './fields.ts';
import { Sheet, type SheetRow } from './sheet.ts';
import { cellReader } from './where.ts';
import { appendCells, columnsFor, writeCells } from './write.ts';

const matchInput = z.object({
  ...sheetFields,
  matchColumn: field
    .remoteSelect('Match on', { description: 'The column that tells which row is meant', example: 'Email' })
    .min(1),
  ...rowFields,
  headerRow: headerRowField,
});

type MatchInput = z.output<typeof matchInput>;

/** The rows to write by the value that they match on. Of two with the same, the later one's cells win. */
function cellsByKey(rows: Row[], columns: Columns, keyIndex: number | undefined, matchColumn: string) {
  const byKey = new Map<string, RowCells>();
  for (const [position, row] of rows.entries()) {
    const cells = toCells(row, columns);
    const key = comparable(keyIndex === undefined ? row[ROW_NUMBER] : cells[keyIndex]);
    if (key === '')
      throw new ActionError(`Row ${position + 1} of those to write has no ${JSON.stringify(matchColumn)} to match on`);
    const earlier = byKey.get(key) ?? [];
    const length = Math.max(cells.length, earlier.length);
    byKey.set(
      key,
      Array.from({ length }, (_, index) => cells[index] ?? earlier[index] ?? null),
    );
  }
  return byKey;
}

/** Cells that already have their value are left alone, so that a formula which gives it stays. */
const changesTo = ({ cells: current }: SheetRow, cells: RowCells, keyIndex?: number) =>
  cells.map((value, index) => (index === keyIndex || String(value) === String(current[index] ?? '') ? null : value));

/** Finds the rows that are meant. Nothing is written to them until `update` is called. */
async function matchRows(input: MatchInput, rows: Row[], context: GoogleContext) {
  const { matchColumn, writeAs } = input;
  const sheet = new Sheet(context.http, input);
  const table = await sheet.readTable();
  // Checked first, or a misspelt name would be added as a column and match nothing.
  if (table.columns.named.length > 0) cellReader(table.columns, matchColumn);
  const columns = await columnsFor(sheet, table.columns, rows, input.unknownColumns);
  const keyIndex = matchColumn === ROW_NUMBER ? undefined : columns.require(matchColumn);
  const wanted = cellsByKey(rows, columns, keyIndex, matchColumn);

  const readKey = cellReader(columns, matchColumn);
  const unmatched = new Map(wanted);
  const rowNumbers: number[] = [];
  const blocks: [number, RowCells[]][] = [];
  for await (const row of table.rows) {
    const cells = wanted.get(readKey(row));
    if (!cells) continue;
    unmatched.delete(readKey(row));
    rowNumbers.push(row.number);
    const changes = changesTo(row, cells, keyIndex);
    if (changes.some((value) => value !== null)) blocks.push([row.number, [escaped(changes, writeAs)]]);
  }
  return { sheet, columns, keyIndex, rowNumbers, unmatched, update: () => writeCells(sheet, blocks, writeAs) };
}

export const updateRows = defineAction({
  slug: 'update-rows',
  label: 'Update rows in Google Sheets',
  description: 'Changes cells of the rows that have a given value in one column',
  keywords: ['edit', 'set cell', 'change'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: matchInput.extend({ ifMissing: field.select('If no row matches', ['fail', 'skip'], more).default('fail') }),
  output: z.object({ updated: z.number(), rowNumbers: z.array(z.number()), missing: z.array(z.string()) }),
  options: {
    ...sheetOptions,
    matchColumn: async (context, config) => [
      ...(await columnChoices(context, config)),
      { value: ROW_NUMBER, label: "The row's number" },
    ],
  },

  async run(input, context) {
    const rows = givenRows(input);
    if (rows.length === 0) return { updated: 0, rowNumbers: [], missing: [] };
    const { rowNumbers, unmatched, update } = await matchRows(input, rows, context);
    const missing = [...unmatched.keys()];
    if (missing.length > 0 && input.ifMissing === 'fail') {
      const [key, column] = [missing[0], input.matchColumn].map((text) => JSON.stringify(text));
      throw new ActionError(`No row has ${key} in ${column}, so none was updated`);
    }
    await update();
    return { updated: rowNumbers.length, rowNumbers, missing };
  },
});

async function upsert(input: MatchInput, rows: Row[], context: GoogleContext & ActionContext) {
  const { sheet, columns, keyIndex, rowNumbers, unmatched, update } = await matchRows(input, rows, context);
  await update();
  const added = [...unmatched.values()].map((cells) => escaped(cells, input.writeAs, keyIndex));
  const firstRow = added.length > 0 ? await appendCells(sheet, columns, added, input.writeAs, context) : 0;
  return {
    updated: rowNumbers.length,
    appended: added.length,
    rowNumbers: [...rowNumbers, ...added.map((_, index) => firstRow + index)],
  };
}

export const upsertRows = defineAction({
  slug: 'upsert-rows',
  label: 'Update or append rows in Google Sheets',
  description: 'Changes the rows that have a given value in one column, and adds those that are not there',
  keywords: ['upsert', 'sync', 'append or update'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: matchInput,
  output: z.object({ updated: z.number(), appended: z.number(), rowNumbers: z.array(z.number()) }),
  options: { ...sheetOptions, matchColumn: columnChoices },

  run(input, context) {
    if (input.matchColumn === ROW_NUMBER)
      throw new ActionError('A new row has no number yet. Match on a column, or use "Update rows"');
    const rows = givenRows(input);
    return rows.length === 0 ? { updated: 0, appended: 0, rowNumbers: [] } : upsert(input, rows, context);
  },
});

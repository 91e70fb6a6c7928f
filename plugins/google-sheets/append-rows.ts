import { ActionError, defineAction, z } from '../_sdk/index.ts';
import { escaped, givenRows, rowFields, toCells } from './cells.ts';
import { connection } from './connection.ts';
import { headerRowField, sheetFields, sheetOptions } from './fields.ts';
import { Sheet } from './sheet.ts';
import { appendCells, columnsFor } from './write.ts';

export const appendRows = defineAction({
  slug: 'append-rows',
  label: 'Append rows to Google Sheets',
  description: 'Adds one row or many below the last',
  keywords: ['add row', 'insert', 'write', 'log', 'save'],
  connection,
  input: z.object({ ...sheetFields, ...rowFields, headerRow: headerRowField }),
  output: z.object({ appended: z.number(), rowNumbers: z.array(z.number()) }),
  options: sheetOptions,

  async run(input, context) {
    const rows = givenRows(input);
    if (rows.length === 0) return { appended: 0, rowNumbers: [] };
    const sheet = new Sheet(context.http, input);
    const columns = await columnsFor(sheet, await sheet.readColumns(), rows, input.unknownColumns);
    const cells = rows.map((row) => escaped(toCells(row, columns), input.writeAs));
    const empty = cells.findIndex((row) => row.every((value) => value === null || value === ''));
    if (empty >= 0) throw new ActionError(`Row ${empty + 1} of those to append has no value for any column`);

    const firstRow = await appendCells(sheet, columns, cells, input.writeAs, context);
    return { appended: rows.length, rowNumbers: rows.map((_, index) => firstRow + index) };
  },
});

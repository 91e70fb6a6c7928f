import { ActionError, defineAction, field, fileSchema, toText, z } from '../../_sdk/index.ts';
import { gridInput, toGrid } from '../csv/grid.ts';

const XLSX_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
const MOST_CELLS = 200_000;
// The limits of Excel itself.
const LONGEST_TEXT = 32_767;
const MOST_EXACT_NUMBER = 1e15;
const isSheetName = (name: string) => name.length <= 31 && !/[\\/?*[\]:]|^'|'$/.test(name);

/** Text is written as text, so it never becomes a formula, a number or a date. */
function toCell(value: unknown, row: number): string | number | boolean | null {
  if (value === undefined || value === null || value === '') return null;
  if (typeof value === 'boolean' || (typeof value === 'number' && Math.abs(value) < MOST_EXACT_NUMBER)) return value;
  const text = toText(value);
  if (text.length > LONGEST_TEXT)
    throw new ActionError(`A cell of row ${row} has ${text.length} characters, and Excel takes ${LONGEST_TEXT}`);
  // The format reads `_x000D_` as a character's code, unless its first underscore is written in that way too.
  return text.replace(/_(?=x[0-9a-f]{4}_)/gi, '_x005F_');
}

export const writeXlsx = defineAction({
  slug: 'write-xlsx',
  label: 'Write Excel file',
  description: 'Turns rows into an .xlsx workbook',
  keywords: ['xlsx', 'spreadsheet', 'workbook', 'export to excel'],
  input: gridInput.extend({
    sheet: field
      .text('Sheet')
      .min(1)
      .refine(isSheetName, "A sheet's name has up to 31 characters, and none of \\ / ? * [ ] :")
      .default('Sheet1'),
    fileName: field.text('File name').min(1).default('rows.xlsx'),
  }),
  output: z.object({ file: fileSchema, count: z.number() }),
  effect: false,
  async run({ sheet, fileName, ...table }, { files }) {
    const grid = toGrid(table);
    if (grid.reduce((count, cells) => count + cells.length, 0) > MOST_CELLS)
      throw new ActionError(`The rows are over the limit of ${MOST_CELLS} cells for a workbook. Write CSV instead`);
    const cells = grid.map((row, index) => row.map((value) => toCell(value, index + 1)));
    const { writeXlsx: write } = await import('hucre/xlsx');
    const bytes = await write({ sheets: [{ name: sheet, rows: cells }] });
    const name = /\.xlsx$/i.test(fileName) ? fileName : `${fileName}.xlsx`;
    return { file: await files.create(bytes, { name, type: XLSX_TYPE }), count: table.rows.length };
  },
});

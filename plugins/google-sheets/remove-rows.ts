import { hasStatus } from '../_google/errors.ts';
import { ActionError, defineAction, field, PAGING_TIMEOUT_MS, z } from '../_sdk/index.ts';
import { comparable, ROW_NUMBER } from './columns.ts';
import { connection } from './connection.ts';
import { headerRowField, sheetFields, sheetOptions } from './fields.ts';
import { isPastTheEnd, LAST_COLUMN, Sheet } from './sheet.ts';
import { rowMatcher, whereField } from './where.ts';

/** After one of these, nothing was deleted. */
const REFUSALS = [400, 401, 403, 404, 429];

/** Neighbours go together, and the lowest go first, so that no deletion moves the rows of a later one. */
function deletionsOf(sheetId: number, rowNumbers: number[]) {
  const spans: { startIndex: number; endIndex: number }[] = [];
  for (const number of rowNumbers) {
    const last = spans.at(-1);
    if (last?.endIndex === number - 1) last.endIndex = number;
    else spans.push({ startIndex: number - 1, endIndex: number });
  }
  return spans.reverse().map((span) => ({ deleteDimension: { range: { sheetId, dimension: 'ROWS', ...span } } }));
}

export const deleteRows = defineAction({
  slug: 'delete-rows',
  label: 'Delete rows from Google Sheets',
  description: 'Deletes the rows that match, and moves those below them up',
  keywords: ['remove'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    ...sheetFields,
    where: whereField('The rows that meet all of these. row_number counts as a column', [
      [{ column: 'Email', value: 'jo@example.com' }],
    ]),
    headerRow: headerRowField,
  }),
  output: z.object({ deleted: z.number(), rowNumbers: z.array(z.number()) }),
  options: sheetOptions,

  async run(input, { http, progress, saveProgress }) {
    const names = input.where.map(({ column }) => column);
    if (names.length === 0) throw new ActionError('Say in "where" which rows to delete. To empty a sheet, clear it');
    const blank = input.where.find(
      ({ is, value }) => is === 'equal' && [value].flat().some((item) => comparable(item) === ''),
    );
    if (blank)
      throw new ActionError(
        `The value for "${blank.column}" is empty. To delete rows whose cell is empty, set "is" to empty`,
      );
    // By now, other rows may have these numbers.
    if (progress === 'sent' && names.includes(ROW_NUMBER))
      throw new ActionError('It is not known whether an earlier attempt deleted the rows. Look at the sheet');

    const sheet = new Sheet(http, input);
    const { sheetId, rowCount, frozenRowCount } = await sheet.properties();
    const { columns, rows } = await sheet.readTable();
    const matches = rowMatcher(columns, input.where);
    const rowNumbers: number[] = [];
    for await (const row of rows) if (matches(row)) rowNumbers.push(row.number);
    if (rowNumbers.length === 0) return { deleted: 0, rowNumbers };

    // Google refuses to delete the last row that is not frozen.
    const spare = rowNumbers.length >= rowCount - frozenRowCount && { sheetId, dimension: 'ROWS', length: 1 };
    await saveProgress('sent');
    try {
      await sheet.change([...(spare ? [{ appendDimension: spare }] : []), ...deletionsOf(sheetId, rowNumbers)]);
    } catch (error) {
      if (hasStatus(error, ...REFUSALS)) await saveProgress(null);
      throw error;
    }
    return { deleted: rowNumbers.length, rowNumbers };
  },
});

export const clear = defineAction({
  slug: 'clear',
  label: 'Clear a Google sheet',
  description: 'Empties the cells below the header, or those of a range. Their formats stay',
  keywords: ['empty', 'reset', 'wipe'],
  connection,
  input: z.object({
    ...sheetFields,
    what: field
      .select('Clear', ['rows', 'everything', 'range'], { description: 'Rows keeps the header' })
      .default('rows'),
    range: field
      .text('Range', { example: 'B2:D20', showWhen: { what: ['range'] } })
      .trim()
      .regex(/^([a-z]{1,3}\d+|([a-z]{1,3}\d*|\d+):([a-z]{1,3}\d*|\d+))$/i, 'Write a range such as B2:D20, C:C or 5:9')
      .optional(),
    headerRow: headerRowField,
  }),
  output: z.object({ clearedRange: z.string().nullable() }),
  options: sheetOptions,

  async run(input, { http }) {
    const sheet = new Sheet(http, input);
    const firstRow = input.what === 'rows' ? input.headerRow + 1 : 1;
    const cells = input.what === 'range' ? input.range : `A${firstRow}:${LAST_COLUMN}`;
    if (!cells) throw new ActionError('Fill in the "range" to clear');
    try {
      return await http.json(
        { url: `${sheet.valuesUrl(cells)}:clear`, json: {} },
        z.object({ clearedRange: z.string() }),
      );
    } catch (error) {
      return isPastTheEnd(error) ? { clearedRange: null } : sheet.explain(error);
    }
  },
});

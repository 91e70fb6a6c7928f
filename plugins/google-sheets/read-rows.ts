import { defineAction, field, limitField, PAGING_TIMEOUT_MS, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { headerRowField, more, readAsField, rowOutput, sheetFields, sheetOptions } from './fields.ts';
import { Sheet } from './sheet.ts';
import { rowMatcher, whereField } from './where.ts';

export const readRows = defineAction({
  slug: 'read-rows',
  label: 'Read rows from Google Sheets',
  description: 'Gives the rows of a sheet by its headers, or looks some up',
  keywords: ['get', 'lookup', 'find', 'search'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    ...sheetFields,
    where: whereField('Only the rows that meet all of these').default([]),
    limit: limitField(),
    startRow: field
      .number('Start at row', { description: 'To go on from the nextRow of an earlier step', ...more })
      .int()
      .min(1)
      .optional(),
    readAs: readAsField,
    headerRow: headerRowField,
  }),
  output: z.object({
    rows: z.array(rowOutput),
    count: z.number(),
    columns: z.array(z.string()),
    hasMore: z.boolean(),
    nextRow: z.number().nullable(),
  }),
  display: [{ as: 'table', path: 'rows' }],
  options: sheetOptions,

  async run(input, { http, log }) {
    const { columns, rows: all } = await new Sheet(http, input).readTable(input);
    const rows: z.input<typeof rowOutput>[] = [];
    let matches: ReturnType<typeof rowMatcher> | undefined;
    let nextRow: number | null = null;
    // A new sheet has no header yet, and a look-up in it just finds nothing.
    if (columns.named.length > 0) matches = rowMatcher(columns, input.where);
    for await (const row of all) {
      matches ??= rowMatcher(columns, input.where);
      if (!matches(row)) continue;
      if (rows.length === input.limit) {
        nextRow = row.number;
        log(`It stopped at its limit of ${input.limit} rows. More follow from row ${nextRow}`);
        break;
      }
      rows.push(columns.toRow(row));
    }
    return { rows, count: rows.length, columns: columns.named, hasMore: nextRow !== null, nextRow };
  },
});

import { ActionError, defineAction, field, readBytes, z } from '../../_sdk/index.ts';

const MOST_PACKED_BYTES = 10 * 2 ** 20;

export const parseXlsx = defineAction({
  slug: 'parse-xlsx',
  label: 'Parse Excel file',
  description: 'Reads one sheet of an .xlsx workbook into rows',
  keywords: ['xlsx', 'spreadsheet', 'workbook', 'read excel'],
  input: z.object({
    file: field.file('File', { example: '{{ trigger.file }}' }),
    sheet: field.text('Sheet', { description: 'Its name. Without one, the first that is not hidden' }).optional(),
    header: field.boolean('The first row names the columns').default(true),
    headerRow: z
      .int()
      .min(1)
      .meta({ title: 'Number of the first row', group: 'When it cannot be detected' })
      .optional(),
  }),
  output: z.object({
    rows: z.array(z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()]))),
    columns: z.array(z.string()),
    count: z.number(),
    sheet: z.string(),
    sheets: z.array(z.string()),
    skipped: z.array(z.string()).meta({ description: 'The rows above the header' }),
  }),
  effect: false,
  display: [{ as: 'table', path: 'rows' }],
  async run({ file, sheet, ...options }, { files }) {
    if (file.size > MOST_PACKED_BYTES)
      throw new ActionError(`"${file.name}" is over the limit of 10 MB for a workbook. Save the sheet as CSV`);
    const [{ readSheet }, { toTable }] = await Promise.all([import('./sheet.ts'), import('./table.ts')]);
    const { rows, ...names } = await readSheet(
      await readBytes({ body: await files.open(file) }, MOST_PACKED_BYTES),
      sheet,
    );
    return { ...toTable(rows, options), ...names };
  },
});

import { defineAction, field, fileSchema, toText, z } from '../../_sdk/index.ts';
import { toGrid } from './grid.ts';

const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;
const NEGATIVE_NUMBER = /^-\d+([.,]\d+)?(e[-+]?\d+)?$/i;

/** The leading apostrophe tells a spreadsheet that the cell is text. */
function toCell(value: unknown): string {
  const text = toText(value);
  return FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
}

export const writeCsv = defineAction({
  slug: 'write-csv',
  label: 'Write CSV',
  description: 'Turns rows into CSV text, and into a file when it is given a name',
  input: z.object({
    rows: z
      .array(z.unknown())
      .meta({ title: 'Rows', description: 'Objects, or lists of cells', examples: ['{{ steps.query.rows }}'] }),
    columns: field.list('Columns', { description: 'Without them, every field that a row has' }).optional(),
    header: field.boolean('Write a header row').default(true),
    delimiter: field.select('Delimiter', [',', ';', '|', 'tab']).default(','),
    fileName: field.text('File name', { example: 'orders.csv' }).optional(),
  }),
  output: z.object({ text: z.string().optional(), file: fileSchema.optional(), count: z.number() }),
  effect: false,

  async run({ rows, columns, header, delimiter, fileName }, { files }) {
    const { stringify } = await import('csv-stringify/sync');
    const grid = toGrid(rows, columns?.length ? columns : undefined, header).map((cells) => cells.map(toCell));
    // Other delimiters are quoted too: a spreadsheet set to one would split there, and could find a formula.
    const text = stringify(grid, {
      delimiter: delimiter === 'tab' ? '\t' : delimiter,
      record_delimiter: 'windows',
      quoted_match: /^\s|\s$|[\r\n\t,;]/,
    });
    if (!fileName) return { text, count: rows.length };
    // Excel reads UTF-8 only behind a byte-order mark.
    return {
      file: await files.create(`\ufeff${text}`, { name: fileName, type: 'text/csv; charset=utf-8' }),
      count: rows.length,
    };
  },
});

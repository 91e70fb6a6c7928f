import { defineAction, field, fileSchema, toText, z } from '../../_sdk/index.ts';
import { gridInput, toGrid } from './grid.ts';

const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;
const NEGATIVE_NUMBER = /^-\d+([.,]\d+)?(e[-+]?\d+)?$/i;

/** Without letters, it can call no function and name no cell. */
const PHONE_NUMBER = /^\+\d[\d ().,-]*$/;
const ESCAPES = ['always', 'except-phone-numbers', 'never'] as const;

/** The leading apostrophe tells a spreadsheet that the cell is text. */
function toCell(value: unknown, escapes: (typeof ESCAPES)[number]): string {
  const text = toText(value);
  if (escapes === 'never' || NEGATIVE_NUMBER.test(text)) return text;
  if (escapes === 'except-phone-numbers' && PHONE_NUMBER.test(text)) return text;
  return FORMULA.test(text) ? `'${text}` : text;
}

export const writeCsv = defineAction({
  slug: 'write-csv',
  label: 'Write CSV',
  description: 'Turns rows into CSV text, and into a file when it is given a name',
  input: gridInput.extend({
    delimiter: field.select('Delimiter', [',', ';', '|', 'tab']).default(','),
    escapeFormulas: field
      .select('Escape formulas', ESCAPES, {
        description: "Puts ' before a cell that starts with = + - or @, so that a spreadsheet does not run it",
        group: 'Advanced',
      })
      .default('always'),
    fileName: field.text('File name', { example: 'orders.csv' }).optional(),
  }),
  output: z.object({ text: z.string().optional(), file: fileSchema.optional(), count: z.number() }),
  effect: false,

  async run({ delimiter, escapeFormulas, fileName, ...table }, { files }) {
    const { stringify } = await import('csv-stringify/sync');
    const grid = toGrid(table).map((cells) => cells.map((cell) => toCell(cell, escapeFormulas)));
    // Other delimiters are quoted too: a spreadsheet set to one would split there, and could find a formula.
    const text = stringify(grid, {
      delimiter: delimiter === 'tab' ? '\t' : delimiter,
      record_delimiter: 'windows',
      quoted_match: /^\s|\s$|[\r\n\t,;]/,
    });
    if (!fileName) return { text, count: table.rows.length };
    // Excel reads UTF-8 only behind a byte-order mark.
    return {
      file: await files.create(`\ufeff${text}`, { name: fileName, type: 'text/csv; charset=utf-8' }),
      count: table.rows.length,
    };
  },
});

import { charsetOf, defineAction, field, fileSchema, readBytes, z } from '../../_sdk/index.ts';
import { decodeCsv } from './decode.ts';

const format = { group: 'When it cannot be detected' };

export const parseCsv = defineAction({
  slug: 'parse-csv',
  label: 'Parse CSV',
  description: 'Reads CSV text or a file into rows. Every cell stays text',
  input: z.object({
    source: z
      .union([z.string(), fileSchema], 'Give CSV text or a file')
      .meta({ title: 'Text or file', widget: 'multiline', examples: ['{{ trigger.body }}'] }),
    header: field.boolean('The first row names the columns').default(true),
    delimiter: field.text('Delimiter', { example: ';', ...format }).optional(),
    encoding: field.text('Encoding', { example: 'windows-1250', ...format }).optional(),
    headerLine: z
      .int()
      .min(1)
      .meta({ title: 'Line of the first row', ...format })
      .optional(),
  }),
  output: z.object({
    rows: z.array(z.record(z.string(), z.string())),
    columns: z.array(z.string()),
    count: z.number(),
    delimiter: z.string(),
    encoding: z.string().nullable(),
    skipped: z.array(z.string()).meta({ description: 'The lines above the header' }),
  }),
  effect: false,
  display: [{ as: 'table', path: 'rows' }],

  async run({ source, encoding, ...options }, { files, limits }) {
    const { readTable } = await import('./table.ts');
    if (typeof source === 'string') return { ...readTable(source, options), encoding: null };
    const bytes = await readBytes({ body: await files.open(source) }, limits.valueBytes);
    // Senders call everything UTF-8, so that claim alone says nothing.
    const claimed = charsetOf(source.type)?.replace(/^utf-?8$/i, '');
    const decoded = decodeCsv(bytes, encoding || claimed || undefined);
    return { ...readTable(decoded.text, options), encoding: decoded.encoding };
  },
});

import { defineAction, readBytes, z } from '../../_sdk/index.ts';
import { decodeCsv } from './decode.ts';
import { claimedEncoding, detectedFields, sourceFields } from './source.ts';

export const parseCsv = defineAction({
  slug: 'parse-csv',
  label: 'Parse CSV',
  description: 'Reads CSV text or a file into rows. Every cell stays text',
  input: z.object(sourceFields),
  output: z.object({
    rows: z.array(z.record(z.string(), z.string())),
    columns: z.array(z.string()),
    count: z.number(),
    ...detectedFields,
  }),
  effect: false,
  display: [{ as: 'table', path: 'rows' }],

  async run({ source, encoding, ...options }, { files, limits: { valueBytes } }) {
    const { readTable, tooLargeForRows } = await import('./table.ts');
    if (typeof source === 'string') return { ...readTable(source, options, valueBytes), encoding: null };
    if (source.size > valueBytes) throw tooLargeForRows(valueBytes);
    const bytes = await readBytes({ body: await files.open(source) }, valueBytes);
    const decoded = decodeCsv(bytes, encoding || claimedEncoding(source));
    const table = source.layout
      ? readTable(decoded.text, { ...source.layout, headerLine: 1 }, valueBytes, source.layout.linesBefore)
      : readTable(decoded.text, options, valueBytes);
    return { ...table, encoding: decoded.encoding };
  },
});

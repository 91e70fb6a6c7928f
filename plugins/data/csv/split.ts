import { ActionError, defineAction, field, z } from '../../_sdk/index.ts';
import { type Cut, Cutter } from './cutter.ts';
import { decodeCsvStream } from './decode-stream.ts';
import { claimedEncoding, detectedFields, partSchema, sourceFields } from './source.ts';

/** In characters. At three bytes for each, a part's rows still fit in a step's output. */
const PART_SIZE = 3 * 2 ** 20;
const HEAD_SIZE = 2 ** 20;
const MOST_PARTS = 5000;

async function readHead(texts: AsyncIterable<string> | string[]): Promise<string> {
  let head = '';
  for await (const text of texts) {
    head += text;
    if (head.length > HEAD_SIZE) return head.slice(0, HEAD_SIZE);
  }
  return head;
}

const quoted = (name: string) => `"${name.replace(/\s+/g, ' ').replaceAll('"', '""')}"`;

export const splitCsv = defineAction({
  slug: 'split-csv',
  label: 'Split CSV',
  description: 'Cuts a large CSV into files that Parse CSV can read one at a time',
  keywords: ['chunk', 'batch', 'parts', 'large file'],
  input: z.object({
    ...sourceFields,
    rowsPerPart: field
      .number('Rows in a part', { description: 'Wide rows give smaller parts' })
      .int()
      .min(1)
      .default(10_000),
  }),
  output: z.object({ parts: z.array(partSchema), ...detectedFields }),
  effect: false,

  async run({ source, encoding: named, rowsPerPart, ...options }, { files }) {
    const { readLayout, rowOverhead, skippedLines } = await import('./layout.ts');
    const { encoding, read } =
      typeof source === 'string'
        ? { encoding: null, read: () => [source] }
        : await decodeCsvStream(() => files.open(source), named || claimedEncoding(source));
    const layout = readLayout(await readHead(read()), options);
    const { delimiter, header, above, sample } = layout;
    const parts: z.infer<typeof partSchema>[] = [];
    const baseName = typeof source === 'string' ? 'part' : source.name.replace(/\.\w+$/, '');
    const headerRow = header ? `${header.cells.map(quoted).join(delimiter)}\r\n` : '';
    async function store({ text, line }: Cut): Promise<void> {
      if (text.trim() === '') return;
      if (parts.length === MOST_PARTS)
        throw new ActionError(`The file would give more than ${MOST_PARTS} parts. Raise "rowsPerPart"`);
      const name = `${baseName}-${parts.length + 1}.csv`;
      const file = await files.create(`\ufeff${headerRow}${text}`, { name, type: 'text/csv; charset=utf-8' });
      parts.push({ ...file, layout: { delimiter, header: options.header, linesBefore: line - (header ? 2 : 1) } });
    }

    const firstLine = sample[0]?.line ?? (header ?? above.at(-1))?.nextLine ?? 1;
    const overhead = rowOverhead(layout);
    const cutter = new Cutter({ delimiter, firstLine, rows: rowsPerPart, size: PART_SIZE, overhead });
    for await (const text of read()) for (const cut of cutter.add(text)) await store(cut);
    await store(cutter.end());
    return { parts, delimiter, encoding, skipped: skippedLines(above, delimiter) };
  },
});

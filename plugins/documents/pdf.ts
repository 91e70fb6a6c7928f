import { defineAction, field, z } from '../_sdk/index.ts';
import { readFile } from './source.ts';

export const readPdf = defineAction({
  slug: 'read-pdf',
  label: 'Read PDF',
  description: 'Gives the text of a PDF, whole and by page',
  keywords: ['extract text', 'invoice', 'parse pdf'],
  input: z.object({
    file: field.file('File', { example: '{{ trigger.file }}' }),
    maxPages: z
      .int()
      .min(1)
      .meta({ title: 'Only the first pages', examples: [10] })
      .optional(),
  }),
  output: z.object({
    text: z.string(),
    pages: z.array(z.string()),
    pageCount: z.number().meta({ description: 'Of the whole file' }),
  }),
  effect: false,
  async run({ file, maxPages }, { files, log }) {
    const { readPages } = await import('./pdf-pages.ts');
    const { pages, pageCount } = await readPages(
      await readFile(file, files, { name: 'a PDF', mostMegabytes: 20 }),
      maxPages,
    );
    const blank = pages.flatMap((text, index) => (text ? [] : index + 1));
    if (blank.length > 0) log(`These pages have no text, and may be scans: ${blank.join(', ')}`);
    return { text: pages.join('\n\n'), pages, pageCount };
  },
});

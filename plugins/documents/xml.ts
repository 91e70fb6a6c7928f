import { defineAction, field, fileSchema, z } from '../_sdk/index.ts';
import { readText, sourceField } from './source.ts';

export const parseXml = defineAction({
  slug: 'parse-xml',
  label: 'Parse XML',
  description: 'Reads XML into a value. Text stays text',
  keywords: ['xml to json', 'soap', 'sitemap'],
  input: z.object({
    source: sourceField('XML or file'),
    lists: field
      .list('Always a list', { description: 'Names of elements that repeat, so that a single one is a list too' })
      .optional(),
  }),
  output: z.object({ value: z.unknown() }),
  effect: false,
  async run({ source, lists }, { files, limits }) {
    const { parseXml: parse } = await import('../_sdk/xml.ts');
    const xml = await readText(source, files, { name: 'XML', mostMegabytes: 5 });
    return { value: parse(xml, limits.valueDepth, lists) };
  },
});

export const writeXml = defineAction({
  slug: 'write-xml',
  label: 'Write XML',
  description: 'Turns a value into XML, and into a file when it is given a name',
  keywords: ['json to xml', 'soap'],
  input: z.object({
    value: field.json('Value', {
      description: 'One field, which is the root element. "@name" is an attribute, "#text" is text, and a list repeats',
      example: { order: { '@id': '7', line: ['Lamp', 'Desk'] } },
    }),
    fileName: field.text('File name', { example: 'order.xml' }).optional(),
  }),
  output: z.object({ xml: z.string().optional(), file: fileSchema.optional() }),
  effect: false,
  async run({ value, fileName }, { files }) {
    const xml = (await import('./xml-writer.ts')).toXml(value);
    return fileName ? { file: await files.create(xml, { name: fileName, type: 'application/xml' }) } : { xml };
  },
});

import { ActionError, defineAction, field, z } from '../_sdk/index.ts';
import { readText, sourceField } from './source.ts';

export const HTML_PAGE = { name: 'an HTML page', mostMegabytes: 5 };

const wantedValue = z.object({
  name: field.text('Name', { example: 'price' }).min(1),
  selector: field.text('CSS selector', { example: '.price' }).optional(),
  take: field.select('Take', ['text', 'html', 'outer-html', 'attribute', 'value']).default('text'),
  attribute: field.text('Attribute', { example: 'href', showWhen: { take: ['attribute'] } }).optional(),
  all: field.boolean('Every match, as a list').default(false),
  skip: field.text('Leave out', { description: 'A selector of parts to drop', example: 'nav, .ad' }).optional(),
});

function checkWanted(values: z.output<typeof wantedValue>[]): void {
  const names = new Set<string>();
  for (const { name, take, attribute } of values) {
    if (names.has(name)) throw new ActionError(`Two values are named "${name}"`);
    if (take === 'attribute' && !attribute) throw new ActionError(`Say which attribute "${name}" is to take`);
    names.add(name);
  }
}

const valuesSchema = z.record(z.string(), z.unknown());

export const extractHtml = defineAction({
  slug: 'extract-html',
  label: 'Extract from HTML',
  description: 'Takes text and attributes from a page by CSS selectors',
  keywords: ['scrape', 'css selector', 'web page', 'parse html'],
  input: z.object({
    source: sourceField('HTML or file'),
    values: z.array(wantedValue).min(1).meta({ title: 'Values' }),
    within: field
      .text('For each match of', {
        description: 'Gives an item for each, such as a row or a card',
        example: '.product',
      })
      .optional(),
  }),
  output: z.object({
    values: valuesSchema.nullable().meta({ description: 'Those of the page, or of the first match' }),
    items: z.array(valuesSchema),
  }),
  effect: false,
  async run({ source, values, within }, { files }) {
    checkWanted(values);
    const { extractValues } = await import('./html-values.ts');
    const items = extractValues(await readText(source, files, HTML_PAGE), values, within);
    return { values: items[0] ?? null, items };
  },
});

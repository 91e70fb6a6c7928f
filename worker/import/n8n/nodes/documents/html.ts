import type { Stream } from '../../items/stream.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { mapEach, perItem } from '../../steps/per-item.ts';
import { js } from '../../syntax/code.ts';

function extract(node: NodeContext): Stream {
  const { parameters } = node;
  const isFile = parameters.choice('sourceData', ['json', 'binary']) === 'binary';
  parameters.ignore('options.trimValues');
  const isOneLine = parameters.flag('options.cleanUpText');
  const rows = parameters.rows('extractionValues.values');
  if (rows.some((row) => row.text('returnValue', 'text') === 'text'))
    node.note(
      'attention',
      'Text is now taken as it stands. n8n could write headings in capitals, and add the addresses of links and images',
    );
  return perItem(node, {
    type: 'documents/extract-html',
    config: (item) => ({
      source: isFile
        ? item.file(parameters.raw('dataPropertyName'))
        : item.field(parameters.text('dataPropertyName', 'data')),
      values: rows.map((row) => ({
        name: item.value(row.raw('key')),
        selector: item.optional(row.raw('cssSelector')),
        take: row.choice('returnValue', ['text', 'html', 'attribute', 'value']),
        attribute: item.optional(row.raw('attribute')),
        all: row.flag('returnArray') || undefined,
        skip: item.optional(row.raw('skipSelectors')),
      })),
    }),
    gives: (output) => ({
      json: isOneLine
        ? js`JSON.parse(JSON.stringify(${output}.values), (_, value) => (typeof value === "string" ? value.replace(/\\s+/g, " ") : value))`
        : js`${output}.values`,
    }),
  });
}

export default defineConverter({
  kinds: ['html', 'htmlExtract'],
  convert(node) {
    const { parameters } = node;
    if (node.source.kind === 'htmlExtract') return extract(node);
    if (parameters.choice('operation', ['generateHtmlTemplate', 'extractHtmlContent']) === 'extractHtmlContent')
      return extract(node);
    // This one field is a template even without the = before it.
    const template = `=${String(parameters.raw('html', '')).replace(/^=/, '')}`;
    return mapEach(node, (item) => ({ json: { html: item.text(template) } }));
  },
});

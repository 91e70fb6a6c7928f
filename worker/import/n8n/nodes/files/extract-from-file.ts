import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Made, perItem } from '../../steps/per-item.ts';
import { js, keysOf, lacking, member, type Value, withFields, withValueAt } from '../../syntax/code.ts';

const READ_AS = { text: 'text', fromJson: 'json', binaryToPropery: 'base64', xml: 'text' };

export function readCsv(node: NodeContext): Stream {
  const { parameters } = node;
  const options = parameters.within('options');
  options.ignore('relaxQuotes', 'rawData', 'readAsString', 'enableBOM');
  if (!options.flag('headerRow', true)) throw new Unconvertible('It reads a table without a header row');
  const keepsEmptyCells = options.flag('includeEmptyCells');
  return perItem(node, {
    type: 'data/parse-csv',
    config: (item) => ({
      source: item.file(parameters.raw('binaryPropertyName')),
      delimiter: options.text('delimiter', ','),
      encoding: options.text('encoding') || undefined,
    }),
    gives: (output) => ({
      list: keepsEmptyCells
        ? js`${output}.rows`
        : js`${output}.rows.map((row) => Object.fromEntries(Object.entries(row).filter(([, cell]) => cell !== "")))`,
    }),
  });
}

export function readXlsx(node: NodeContext): Stream {
  const { parameters } = node;
  const options = parameters.within('options');
  options.ignore('rawData', 'readAsString');
  if (!options.flag('headerRow', true)) throw new Unconvertible('It reads a table without a header row');
  node.note(
    'attention',
    "A date in the workbook is now read as text such as 2030-01-31, where n8n gave Excel's number for it",
  );
  const cells = options.flag('includeEmptyCells')
    ? js`Object.entries(row).map(([name, cell]) => [name, cell ?? ""])`
    : js`Object.entries(row).filter(([, cell]) => cell !== null)`;
  return perItem(node, {
    type: 'data/parse-xlsx',
    config: (item) => ({
      file: item.file(parameters.raw('binaryPropertyName')),
      sheet: item.optional(options.raw('sheetName')),
    }),
    gives: (output) => ({ list: js`${output}.rows.map((row) => Object.fromEntries(${cells}))` }),
  });
}

export default defineConverter({
  kinds: ['extractFromFile'],
  convert(node) {
    const { parameters } = node;
    const operation = parameters.choice('operation', [
      'csv',
      'text',
      'fromJson',
      'binaryToPropery',
      'xml',
      'xlsx',
      'pdf',
    ]);
    if (operation === 'csv') return readCsv(node);
    if (operation === 'xlsx') return readXlsx(node);
    const keep = parameters.choice('options.keepSource', ['none', 'json', 'binary', 'both']);
    const kept = (item: Item, fields: (json: Value) => Value): Made => ({
      json: fields(keep === 'json' || keep === 'both' ? item.json : {}),
      binary: keep === 'binary' || keep === 'both' ? item.slots.binary : undefined,
    });
    if (operation === 'pdf') {
      const joinsPages = parameters.flag('options.joinPages', true);
      node.note(
        'converted',
        'Another reader finds the text of the PDF, so its line breaks may differ. A PDF with no text fails',
      );
      return perItem(node, {
        type: 'documents/read-pdf',
        config: (item) => ({
          file: item.file(parameters.raw('binaryPropertyName')),
          maxPages: item.value(parameters.raw('options.maxPages')) || undefined,
        }),
        gives: (pdf, item) =>
          kept(item, (json) =>
            withFields(json, {
              text: member(pdf, joinsPages ? 'text' : 'pages'),
              numpages: member(pdf, 'pageCount'),
              ...lacking('info', 'metadata', 'version'),
            }),
          ),
      });
    }
    const key = keysOf(parameters.text('destinationKey', 'data'));
    parameters.ignore('options.stripBOM');
    const encoding = parameters.text('options.encoding');
    return perItem(node, {
      type: 'files/read',
      config: (item) => ({
        file: item.file(parameters.raw('binaryPropertyName')),
        as: encoding === 'base64' ? 'base64' : READ_AS[operation],
        encoding: (encoding !== 'base64' && encoding) || undefined,
      }),
      gives: (output, item) => kept(item, (json) => withValueAt(json, key, js`${output}.content`)),
    });
  },
});

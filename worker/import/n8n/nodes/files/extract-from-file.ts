import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { perItem } from '../../steps/per-item.ts';
import { js, keysOf, withValueAt } from '../../syntax/code.ts';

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

export default defineConverter({
  kinds: ['extractFromFile'],
  convert(node) {
    const { parameters } = node;
    const operation = parameters.choice('operation', ['csv', 'text', 'fromJson', 'binaryToPropery', 'xml']);
    if (operation === 'csv') return readCsv(node);
    const keep = parameters.choice('options.keepSource', ['none', 'json', 'binary', 'both']);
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
      gives: (output, item) => ({
        json: withValueAt(keep === 'json' || keep === 'both' ? item.json : {}, key, js`${output}.content`),
        binary: keep === 'binary' || keep === 'both' ? item.slots.binary : undefined,
      }),
    });
  },
});

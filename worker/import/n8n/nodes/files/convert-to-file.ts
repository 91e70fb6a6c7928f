import type { Stream } from '../../items/stream.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { perItem } from '../../steps/per-item.ts';
import { summarise } from '../../steps/whole-list.ts';
import { Code, js, type Value } from '../../syntax/code.ts';

/** n8n writes a field inside another as a column such as `user.name`. */
const FLATTEN = `(function flatten(value, path) {
  if (typeof value !== "object" || value === null) return [[path.join("."), value]];
  return Object.entries(value).flatMap(([key, member]) => flatten(member, [...path, key]));
})`;

export function writeTable(node: NodeContext, format: 'csv' | 'xlsx', fallbackName: string): Stream {
  const { parameters } = node;
  return summarise(node, {
    type: `data/write-${format}`,
    config: (items, input) => ({
      rows: js`${items}.map((row) => Object.fromEntries(${new Code(FLATTEN)}(row, [])))`,
      header: parameters.flag('options.headerRow', true),
      ...(format === 'csv'
        ? { delimiter: parameters.choice('options.delimiter', [',', ';', '|']) }
        : { sheet: node.firstItem(input).optional(parameters.raw('options.sheetName')) }),
      fileName: node.firstItem(input).optional(parameters.raw('options.fileName')) ?? `${fallbackName}.${format}`,
    }),
    gives: (output) => ({ json: {}, binary: { [parameters.text('binaryPropertyName', 'data')]: js`${output}.file` } }),
  });
}

export default defineConverter({
  kinds: ['convertToFile'],
  seesWholeList: (parameters) => !/^to(Binary|Text)$/.test(String(parameters.raw('operation'))),
  convert(node) {
    const { parameters } = node;
    const operation = parameters.choice('operation', ['csv', 'xlsx', 'toJson', 'toText', 'toBinary']);
    if (operation === 'csv' || operation === 'xlsx') return writeTable(node, operation, 'File');
    parameters.choice('options.encoding', ['utf8', 'utf-8']);
    const gives = (file: Code) => ({ json: {}, binary: { [parameters.text('binaryPropertyName', 'data')]: file } });
    const nameOf = (item: Item, fallback: string) => item.optional(parameters.raw('options.fileName')) ?? fallback;

    if (operation === 'toJson') {
      const config = (item: Item, value: Value) => ({
        name: nameOf(item, 'file.json'),
        content: parameters.flag('options.format')
          ? js`JSON.stringify(${value}, null, 2)`
          : js`JSON.stringify(${value})`,
        type: 'application/json',
      });
      if (parameters.choice('mode', ['once', 'each']) === 'each')
        return perItem(node, { type: 'files/create', config: (item) => config(item, item.json), gives });
      return summarise(node, {
        type: 'files/create',
        config: (items, input) => config(node.firstItem(input), items),
        gives,
      });
    }
    const isBase64 = operation === 'toBinary' && parameters.flag('options.dataIsBase64', true);
    return perItem(node, {
      type: 'files/create',
      config: (item) => ({
        name: nameOf(item, operation === 'toText' ? 'file.txt' : 'file'),
        content: item.field(parameters.text('sourceProperty')),
        encoding: isBase64 ? 'base64' : undefined,
        type: operation === 'toText' ? 'text/plain; charset=utf-8' : item.optional(parameters.raw('options.mimeType')),
      }),
      gives,
    });
  },
});

import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { perItem } from '../../steps/per-item.ts';
import { js, keysOf, withFields, withoutFields, withValueAt } from '../../syntax/code.ts';

function toFile(node: NodeContext): Stream {
  const { parameters } = node;
  const takesAll = parameters.flag('convertAllData', true);
  const key = parameters.text('sourceKey', 'data');
  const isBase64 = parameters.flag('options.dataIsBase64');
  const isRaw = parameters.flag('options.useRawData') || isBase64;
  if (!takesAll && key.includes('.')) throw new Unconvertible('It moves a field that is inside another');
  return perItem(node, {
    type: 'files/create',
    config(item) {
      const value = takesAll ? item.json : item.field(key);
      return {
        name: item.optional(parameters.raw('options.fileName')) ?? 'file',
        content: isRaw ? value : js`JSON.stringify(${value})`,
        encoding: isBase64 ? 'base64' : undefined,
        type: item.optional(parameters.raw('options.mimeType')) ?? 'application/json',
      };
    },
    gives: (file, item) => ({
      json: takesAll ? {} : withoutFields(item.json, [key]),
      binary: withFields(item.slots.binary, { [parameters.text('destinationKey', 'data')]: file }),
    }),
  });
}

function toJson(node: NodeContext): Stream {
  const { parameters } = node;
  const setsAll = parameters.flag('setAllData', true);
  const as = parameters.flag('options.keepAsBase64')
    ? 'base64'
    : setsAll || parameters.flag('options.jsonParse')
      ? 'json'
      : 'text';
  return perItem(node, {
    type: 'files/read',
    config: (item) => ({ file: item.file(parameters.raw('sourceKey')), as }),
    gives: (output, item) => ({
      json: setsAll
        ? js`${output}.content`
        : withValueAt(item.json, keysOf(parameters.text('destinationKey', 'data')), js`${output}.content`),
    }),
  });
}

export default defineConverter({
  kinds: ['moveBinaryData'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('options.encoding', ['utf8']);
    parameters.choice('options.keepSource', ['false']);
    parameters.ignore('options.stripBOM');
    return parameters.choice('mode', ['binaryToJson', 'jsonToBinary']) === 'jsonToBinary' ? toFile(node) : toJson(node);
  },
});

import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { mapEach } from '../../steps/per-item.ts';
import { js, keysOf, type Value, withValueAt } from '../../syntax/code.ts';

function resultOf(parameters: Parameters, item: Item): Value {
  const action = parameters.choice('action', ['hash', 'hmac', 'generate']);
  if (action === 'generate') {
    parameters.choice('encodingType', ['uuid']);
    return js`uuid()`;
  }
  const algorithm = parameters.choice('type', ['MD5', 'SHA1', 'SHA256', 'SHA384', 'SHA512']).toLowerCase();
  const [text, digest] = [item.text(parameters.raw('value')), parameters.choice('encoding', ['hex', 'base64'])];
  if (action === 'hash') return js`hash(${text}, ${algorithm}, ${digest})`;
  if (!parameters.has('secret'))
    throw new Unconvertible('Its secret is in a credential, which an expression here cannot read');
  return js`hmac(${text}, ${item.text(parameters.raw('secret'))}, ${algorithm}, ${digest})`;
}

export default defineConverter({
  kinds: ['crypto'],
  convert: (node) =>
    mapEach(node, (item) => ({
      json: withValueAt(
        item.json,
        keysOf(node.parameters.text('dataPropertyName', 'data')),
        resultOf(node.parameters, item),
      ),
      binary: item.slots.binary,
    })),
});

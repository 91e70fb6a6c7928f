import { jsonItems } from '../../items/stream.ts';
import { type NodeContext, through } from '../../steps/context.ts';
import { withItems } from '../../steps/control.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Fields, js, keysOf, type Value, withValueAt } from '../../syntax/code.ts';

function bodyOf(node: NodeContext, item: Item, kind: string): Value {
  const { parameters } = node;
  const key = kind.includes('Incoming') ? parameters.text('options.responseKey') : '';
  const wrapped = (value: Value) => (key ? withValueAt({}, keysOf(key), value) : value);
  switch (kind) {
    case 'firstIncomingItem':
      return wrapped(item.json);
    case 'allIncomingItems':
      return wrapped(jsonItems(item.input));
    case 'json':
      return item.parsed(parameters.raw('responseBody', '{"myField": "value"}'));
    case 'text':
      return item.value(parameters.raw('responseBody', ''));
    case 'binary':
      if (parameters.choice('responseDataSource', ['automatically', 'set']) === 'set')
        return item.file(parameters.raw('inputFieldName'));
      return js`Object.values(${item.binary()} ?? {})[0]`;
    default:
      return undefined;
  }
}

export default defineConverter({
  kinds: ['respondToWebhook'],
  convert(node) {
    const { parameters } = node;
    const kind = parameters.choice('respondWith', [
      'firstIncomingItem',
      'allIncomingItems',
      'json',
      'text',
      'binary',
      'redirect',
      'noData',
    ]);
    parameters.ignore('options.enableStreaming');
    const input = withItems(node);
    const item = node.firstItem(input);
    const rows = parameters.rows('options.responseHeaders.entries').filter((row) => row.has('name'));
    const headers: Fields = Object.fromEntries(
      rows.map((row) => [row.text('name').toLowerCase(), item.text(row.raw('value'))]),
    );
    if (kind === 'redirect') headers.location = item.text(parameters.raw('redirectURL'));
    if (kind === 'text') headers['content-type'] ??= 'text/html; charset=utf-8';
    const config = {
      status: item.value(parameters.raw('options.responseCode', kind === 'redirect' ? 307 : undefined)),
      headers: Object.keys(headers).length > 0 ? headers : undefined,
      body: bodyOf(node, item, kind),
    };
    return through(input, node.draw(input, { type: 'flow/respond', config }).id);
  },
});

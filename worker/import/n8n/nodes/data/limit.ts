import { asList, layoutFor, packedItems, type Stream } from '../../items/stream.ts';
import type { NodeContext } from '../../steps/context.ts';
import { rearranged } from '../../steps/control.ts';
import { defineConverter } from '../../steps/converter.ts';
import { js, stepValue } from '../../syntax/code.ts';

export function limit(node: NodeContext): Stream {
  const { parameters } = node;
  const input = asList(node.input);
  const count = node.firstItem().value(parameters.raw('maxItems', 1));
  const items = packedItems(input, layoutFor(input, node.wanted));
  const keepsFirst = parameters.choice('keep', ['firstItems', 'lastItems']) === 'firstItems';
  const value = keepsFirst ? js`${items}.slice(0, ${count})` : js`${items}.slice(-${count})`;
  const { id } = node.draw(input, { type: 'data/set', config: { value } });
  return rearranged(node, input, id, stepValue(id), input.list.mayBeEmpty);
}

export default defineConverter({ kinds: ['limit'], seesWholeList: true, convert: limit });

import { asList, layoutFor, listOf, packedItems, type Stream } from '../../items/stream.ts';
import type { NodeContext } from '../../steps/context.ts';
import { branchOn, rearranged } from '../../steps/control.ts';
import type { Item } from '../../steps/item.ts';
import { isFields, js, member, stepValue, type Value } from '../../syntax/code.ts';
import { groupOf } from './rules.ts';

interface Placement {
  id?: string;
  label?: string;
  /** Something reads the items that do not pass. */
  keepsRest: boolean;
}

/** Draws a filter over a list, and gives the items that pass and the rest. */
export function filterList(
  node: NodeContext,
  stream: Stream,
  test: (item: Item) => Value,
  { keepsRest, ...step }: Placement,
): [Stream, Stream | undefined] {
  const whole = asList(stream);
  const layout = layoutFor(whole, node.wanted);
  const items = packedItems(whole, layout);
  const packed = { ...whole, list: listOf(js`${items}`, layout, whole.list.mayBeEmpty) };
  const where = test(node.item(packed));
  const config = { items, where: isFields(where) ? where : groupOf([where], true), keepRest: keepsRest || undefined };
  const { id } = node.draw(whole, { ...step, type: 'data/filter', config });
  const part = (key: string) => rearranged(node, whole, id, js`${member(stepValue(id), key)}`, true);
  return [part('items'), keepsRest ? part('rest') : undefined];
}

/** A condition for one item, and a filter for a list. */
export function partition(node: NodeContext, test: (item: Item) => Value, keepsRest: boolean): (Stream | undefined)[] {
  const { input, source } = node;
  // With `alwaysOutputData`, both outputs can have an item, which a condition's ports cannot.
  if (input.list || source.alwaysOutputData) return filterList(node, input, test, { keepsRest });
  return branchOn(node, input, test(node.item()));
}

import { layoutOf, originsIn, unpack } from '../items/slots.ts';
import { asList, jsonItems, layoutFor, listOf, packedItems, type Stream, slotsOfItem } from '../items/stream.ts';
import { type Code, type Fields, present, stepValue, type Value } from '../syntax/code.ts';
import { type NodeContext, through } from './context.ts';
import { rearranged, withItems } from './control.ts';

/** Draws a Code step that picks or reorders the items. `write` gets the code for the JSON of an element of `input`. */
export function rearrange(node: NodeContext, write: (jsonOf: (element: Code) => Value) => string): Stream {
  const input = asList(node.input);
  const layout = layoutFor(input, node.wanted);
  const code = write((element) => present(unpack(layout, element).json));
  const { id } = node.draw(input, { type: 'data/code', config: { input: packedItems(input, layout), code } });
  return rearranged(node, input, id, stepValue(id), input.list.mayBeEmpty);
}

interface Summary {
  type: string;
  /** `items` is the list of the items' JSON. */
  config(items: Value, input: Stream): Fields;
  gives(output: Code): { json: Value; binary?: Value } | { list: Code };
  /** The output that would have given these pinned items. */
  pin?(items: unknown[]): unknown;
}

/** Draws a step that makes new items of a whole list. They count as coming from its first item. */
export function summarise(node: NodeContext, { type, config, gives, pin }: Summary): Stream {
  const input = withItems(node);
  const { id } = node.draw(input, {
    type,
    config: config(jsonItems(input), input),
    pinned: node.source.pinned && pin?.(node.source.pinned),
  });
  const made = gives(stepValue(id));
  const stream = { ...through(input, id), shared: originsIn(slotsOfItem(input, 0)), list: undefined };
  if ('list' in made)
    return { ...stream, shared: originsIn(input.shared), list: listOf(made.list, layoutOf([]), false) };
  return { ...stream, shared: { ...stream.shared, ...made } };
}

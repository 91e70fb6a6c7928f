import { BODY_PORT } from '../../../workflow/node-type.ts';
import { planJoin } from '../items/joining.ts';
import { type Layout, layoutOf, only, unpack } from '../items/slots.ts';
import { asList, layoutFor, listOf, packedItems, type Stream, type Wanted, whenLive } from '../items/stream.ts';
import { Unconvertible } from '../source/unconvertible.ts';
import { js, print, stepValue, typed, type Value, variable } from '../syntax/code.ts';
import { type NodeContext, through } from './context.ts';

interface LoopOptions {
  id?: string;
  label?: string;
  batchSize?: number;
  /** What the items carry out of the loop. */
  wanted: Wanted;
}

/** The items of several streams inside a pass, as one list for the loop to collect. */
export function collected(streams: Stream[], outside: Stream, wanted: Wanted) {
  const inside = planJoin(streams, wanted);
  // A slot that a step of the body gives is gone after the pass, so it travels with the items.
  const shared = only(inside.shared, (slot) => print(inside.shared[slot]) === print(outside.shared[slot]));
  const layout = layoutOf([...inside.layout.keys(), ...Object.keys(inside.shared).filter((slot) => !(slot in shared))]);
  return { list: concatenated(streams, layout), layout, shared };
}

export function concatenated(streams: Stream[], layout: Layout): Value {
  const lists = streams.map((stream) => whenLive(stream, packedItems(stream, layout)));
  return lists.length === 1 ? lists[0] : js`${lists}.flat()`;
}

/** Draws the steps of `body` with `$runIndex` counting the passes of this loop. */
export function insidePass<Result>(node: NodeContext, loopId: string, body: () => Result): Result {
  const { conversion } = node;
  const outer = conversion.runIndex;
  conversion.runIndex = typed('number', js`${stepValue(loopId)}.index`);
  try {
    return body();
  } finally {
    conversion.runIndex = outer;
  }
}

/** The stream that a loop's port `done` gives, before its items are set. */
export const afterLoop = (input: Stream, id: string): Stream => ({
  ...through(input, id),
  exits: [{ from: id, port: 'done' }],
});

/** Draws a loop over a stream. `body` gets the items of one pass, and gives the streams whose items are collected. */
export function loopOver(
  node: NodeContext,
  stream: Stream,
  options: LoopOptions,
  body: (pass: Stream, id: string) => Stream[],
): Stream {
  const { batchSize = 1, wanted, ...step } = options;
  const input = asList(stream);
  const layout = layoutFor(input, node.wanted);
  const config = { items: packedItems(input, layout), batchSize: batchSize > 1 ? batchSize : undefined };
  const loop = node.draw(input, { ...step, type: 'flow/loop', config });

  const item = variable(js`${stepValue(loop.id)}.item`.text);
  const start = { ...input, exits: [{ from: loop.id, port: BODY_PORT }], live: undefined };
  const pass: Stream =
    batchSize > 1
      ? { ...start, list: listOf(item, layout, false) }
      : { ...start, shared: { ...input.shared, ...unpack(layout, item) }, list: undefined };
  const back = collected(body(pass, loop.id), input, wanted);
  node.conversion.drawing.configure(loop, { collect: back.list, flatten: true });
  return {
    ...afterLoop(input, loop.id),
    shared: back.shared,
    list: listOf(js`${stepValue(loop.id)}.results`, back.layout, true),
  };
}

/** For a node whose work on one item takes steps that cannot have `each`. With a list, they go in a loop. */
export function forOneItem(node: NodeContext, draw: (item: Stream) => Stream): Stream {
  if (!node.input.list) return draw(node.input);
  const options = { id: node.idFor('loop'), label: `${node.source.name}: each item`, wanted: node.wantedAfter };
  const result = loopOver(node, node.input, options, (pass) => [draw(pass)]);
  if (node.errorOutput) throw new Unconvertible('Its error output would have to lead out of a loop');
  return result;
}

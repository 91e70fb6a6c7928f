import { mergeHistories, planJoin } from '../items/joining.ts';
import { pack, unpack } from '../items/slots.ts';
import {
  areAllExclusive,
  hasItems,
  layoutFor,
  listOf,
  packedItems,
  type Stream,
  slotsOfItem,
  whenLive,
} from '../items/stream.ts';
import { anyOf, type Code, isPath, js, stepValue, type Value } from '../syntax/code.ts';
import { type NodeContext, through } from './context.ts';

// The steps that an import adds so that control goes where n8n's items went.

/** Draws a condition, and gives the stream on each of its ports. */
export function branchOn(
  node: NodeContext,
  input: Stream,
  test: Value,
  step: { id?: string; label?: string } = {},
): [Stream, Stream] {
  const { id } = node.draw(input, { ...step, type: 'flow/condition', config: { if: test } });
  const on = (result: boolean) =>
    through(input, id, { port: String(result), taken: js`${stepValue(id)}?.result === ${result}` });
  return [on(true), on(false)];
}

/** n8n stops a branch that has no items. A step that runs once for a whole list needs this before it. */
export function withItems(node: NodeContext, input = node.input): Stream {
  const test = hasItems(input);
  if (!test || !input.list) return input;
  const { gates, drawing } = node.conversion;
  const known = gates.get(input);
  if (known && drawing.find(known.exits[0]?.from ?? '')) return known;
  const [passed] = branchOn(node, input, test, { id: drawing.freshId('any items'), label: 'Any items?' });
  const stream = { ...passed, list: { ...input.list, mayBeEmpty: false } };
  gates.set(input, stream);
  return stream;
}

/** The first item alone, for a node that runs once. */
export function firstOnly(node: NodeContext, input = node.input): Stream {
  if (!input.list) return input;
  return { ...withItems(node, input), shared: slotsOfItem(input, 0), list: undefined };
}

/** Gives a list a step of its own, unless it is a plain path, so that its items can be looked up by position. */
export function stored(node: NodeContext, input: Stream): Stream {
  if (!input.list || isPath(input.list.code)) return input;
  const step = { id: node.idFor('items'), label: `Items for ${node.source.name}` };
  const { id } = node.draw(input, { ...step, type: 'data/set', config: { value: input.list.code } });
  return { ...through(input, id), list: { ...input.list, code: stepValue(id) } };
}

/** The stream that leaves a step whose value, or the `key` of it, is a list of some of the input's packed items. */
export function rearranged(node: NodeContext, input: Stream, id: string, list: Code, mayBeEmpty: boolean): Stream {
  return { ...through(input, id), list: listOf(list, layoutFor(input, node.wanted), mayBeEmpty) };
}

/** One stream with the items of all of these, in order. Branches that exclude each other keep a single item single. */
export function join(node: NodeContext, streams: Stream[], step: { id?: string; label?: string }): Stream {
  const { shared, layout } = planJoin(streams, node.wanted);
  const exits = streams.flatMap((stream) => stream.exits);
  const joined = { ...mergeHistories(streams), exits, live: anyOf(streams.map(({ live }) => live)), shared };
  const isSingle = streams.every(({ list }) => !list) && areAllExclusive(streams);
  if (isSingle) {
    const value = streams.reduceRight<Value>((rest, stream) => {
      const item = pack(layout, stream.shared);
      return rest === undefined ? item : whenLive(stream, item, rest);
    }, undefined);
    const { id } = node.draw(joined, { ...step, type: 'data/set', config: { value } });
    return { ...through(joined, id), shared: { ...shared, ...unpack(layout, stepValue(id)) } };
  }
  const inputs = streams.map((stream) => whenLive(stream, packedItems(stream, layout)));
  const { id } = node.draw(joined, { ...step, type: 'flow/merge', config: { inputs } });
  const mayBeEmpty = streams.some(({ list }) => list?.mayBeEmpty);
  return { ...through(joined, id), list: listOf(js`${stepValue(id)}.items`, layout, mayBeEmpty) };
}

/** Goes on with `input`, once the steps of `others` have run or were skipped. */
export function waitFor(node: NodeContext, input: Stream, others: Map<string, Stream>): Stream {
  const exits = [input, ...others.values()].flatMap((stream) => stream.exits);
  const step = { id: node.idFor('wait'), label: `After ${[...others.keys()].join(', ')}` };
  const [passed] = branchOn(node, { ...input, exits }, input.live ?? true, step);
  return { ...passed, upstream: new Map([...input.upstream, ...others]) };
}

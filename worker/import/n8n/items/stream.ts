import { Code, js, member, present, print, typed, type Value, variable } from '../syntax/code.ts';
import { INDEX, ITEM, type Layout, layoutOf, only, pack, type Slots, unpack } from './slots.ts';

export interface ItemList {
  code: Code;
  /** The slots of the list's element `item`, which is at `index`. */
  at(item: Code, index: Code): Slots;
  mayBeEmpty: boolean;
}

/** What one of n8n's connections carries, as expressions over the steps that were drawn for it. */
export interface Stream {
  /** The ports that the next step hangs from. */
  exits: { from: string; port?: string }[];
  /** Holds when control reaches those ports. Unset when it always does. */
  live?: Code;
  /** The slots that are the same for all items. Without `list`, there is exactly one item, and these are its slots. */
  shared: Slots;
  list?: ItemList;
  /** What earlier nodes gave on the outputs that lead here, by name. */
  upstream: ReadonlyMap<string, Stream>;
  /** By the step that decides, the ports that control may have taken. Streams that disagree are never both live. */
  choices: ReadonlyMap<string, readonly string[]>;
}

/** The slots that later nodes read. */
export type Wanted = (slot: string) => boolean;

export const listOf = (code: Code, layout: Layout, mayBeEmpty: boolean): ItemList => ({
  code,
  at: (item) => unpack(layout, item),
  mayBeEmpty,
});

export const slotsAt = ({ shared, list }: Stream, item = ITEM, index = INDEX): Slots => ({
  ...shared,
  ...list?.at(item, index),
});

/** The slots of the item at a position. It is only cheap for a list that is a plain path. */
export function slotsOfItem(stream: Stream, index: Code | number): Slots {
  if (!stream.list) return stream.shared;
  const position = index instanceof Code ? index : variable(String(index));
  return slotsAt(stream, variable(js`${stream.list.code}[${position}]`.text), position);
}

/** The layout in which a stream's items keep what is wanted of them. */
export const layoutFor = ({ list }: Stream, wanted: Wanted) =>
  layoutOf(Object.keys(only(list?.at(ITEM, INDEX) ?? {}, wanted)));

/** A list with `make` applied to the slots of each item. */
export function mapItems(stream: Stream, make: (slots: Slots) => Value): Value {
  if (!stream.list) return [make(stream.shared)];
  const made = make(slotsAt(stream));
  if (print(made) === ITEM.text) return stream.list.code;
  const parameters = new Code(/\bindex\b/.test(print(made)) ? '(item, index)' : '(item)');
  return typed('array', new Code(`${js`${stream.list.code}.map`.text}(${parameters.text} => ${js`${made}`.text})`));
}

/** The items as a list that holds all of their slots, so that it can be filtered, reordered or joined to another. */
export const packedItems = (stream: Stream, layout: Layout) => mapItems(stream, (slots) => pack(layout, slots));

/** The items' JSON alone. */
export const jsonItems = (stream: Stream) => mapItems(stream, ({ json }) => json);

/** For reading a stream from a place that its control may not have reached. */
export const whenLive = ({ live }: Stream, value: Value, otherwise: Value = []): Value =>
  live ? js`${live} ? ${value} : ${otherwise}` : value;

export const countOf = ({ list }: Stream): Value => (list ? member(present(list.code), 'length') : 1);

export const hasItems = ({ list }: Stream) => (list?.mayBeEmpty ? js`${list.code}.length > 0` : undefined);

/** The same items, as a list even when there is one. */
export function asList(stream: Stream): Stream & { list: ItemList } {
  if (stream.list) return { ...stream, list: stream.list };
  const { json, ...shared } = stream.shared;
  return { ...stream, shared, list: listOf(js`[${json}]`, layoutOf([]), false) };
}

const areExclusive = (a: Stream, b: Stream) =>
  a.exits.length === 0 ||
  b.exits.length === 0 ||
  [...a.choices].some(([step, ports]) => b.choices.get(step)?.every((port) => !ports.includes(port)));

export const areAllExclusive = (streams: Stream[]) =>
  streams.every((a, index) => streams.slice(0, index).every((b) => areExclusive(a, b)));

/** Adds slots that follow from an item's others. */
export function withSlots(stream: Stream, more: (slots: Slots) => Slots): Stream {
  const { list, shared } = stream;
  if (!list) return { ...stream, shared: { ...shared, ...more(shared) } };
  function at(item: Code, index: Code): Slots {
    const slots = list?.at(item, index);
    return { ...slots, ...more({ ...shared, ...slots }) };
  }
  return { ...stream, list: { ...list, at } };
}

/** Drops the slots that nothing later reads. */
export function pruned(stream: Stream, wanted: Wanted): Stream {
  const { list } = stream;
  const shared = only(stream.shared, wanted);
  if (!list) return { ...stream, shared };
  // A list that keeps its input's positions asks that input in turn, so a long chain would be walked again for each node.
  const known = new Map<string, Slots>();
  const at = (item: Code, index: Code): Slots => {
    const key = `${item.text} ${index.text}`;
    const slots = known.get(key) ?? only(list.at(item, index), wanted);
    known.set(key, slots);
    return slots;
  };
  return { ...stream, shared, list: { ...list, at } };
}

/** The stream of a node that nothing leads to. Its steps are drawn, and never run. */
export const unconnected = (): Stream => ({
  exits: [],
  live: js`false`,
  shared: { json: {} },
  upstream: new Map(),
  choices: new Map(),
});

import { Code, type Fields, member, present, print, type Value, variable } from '../syntax/code.ts';

/**
 * What travels with one item, by name: its `json`, its files as `binary`, and the same of the earlier items that it
 * came from, which is what `$('X').item` reads.
 */
export type Slots = Readonly<Record<string, Value>>;

/** The slots that each item of a list holds, with the key that each has there. With `json` alone, the item is bare. */
export type Layout = ReadonlyMap<string, string>;

export const ITEM = variable('item');
export const INDEX = new Code('index', { type: 'number', isPresent: true });

export const originSlot = (node: string, part: 'json' | 'binary') => `${part} of ${node}`;

/** For what an earlier step of the same node gave. */
export const resultSlot = (name: string) => `result ${name}`;
export const isResultSlot = (slot: string) => slot.startsWith('result ');

export function layoutOf(slots: Iterable<string>): Layout {
  const layout = new Map<string, string>();
  for (const slot of new Set(['json', ...slots])) {
    const base = slot
      .replace(/^json of /, 'from ')
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, '_')
      .replace(/_$/, '')
      .slice(0, 40);
    const taken = new Set(layout.values());
    let key = base;
    for (let count = 2; taken.has(key); count++) key = `${base}_${count}`;
    layout.set(slot, key);
  }
  return layout;
}

export function pack(layout: Layout, slots: Slots): Value {
  if (layout.size === 1) return slots.json;
  const packed: Fields = Object.fromEntries([...layout].map(([slot, key]) => [key, slots[slot]]));
  const isUnchanged = Object.entries(packed).every(([key, value]) => print(value) === print(member(ITEM, key)));
  return isUnchanged ? ITEM : packed;
}

export function unpack(layout: Layout, item: Value): Slots {
  if (layout.size === 1) return { json: item };
  return Object.fromEntries([...layout].map(([slot, key]) => [slot, member(present(item), key)]));
}

export const only = (slots: Slots, isKept: (slot: string) => boolean): Slots =>
  Object.fromEntries(Object.entries(slots).filter(([slot, value]) => value !== undefined && isKept(slot)));

/** The slots that pass through a node that makes new items. */
export const originsIn = (slots: Slots) => only(slots, (slot) => slot !== 'json' && slot !== 'binary');

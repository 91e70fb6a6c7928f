import { print } from '../syntax/code.ts';
import { type Layout, layoutOf, only, type Slots } from './slots.ts';
import { type Stream, slotsAt, type Wanted } from './stream.ts';

/** Which slots stay shared when streams meet, and the layout that holds the rest. */
export function planJoin(streams: Stream[], wanted: Wanted): { shared: Slots; layout: Layout } {
  const shared: Record<string, Slots[string]> = {};
  const packed = new Set(['json']);
  for (const stream of streams) {
    const own = slotsAt({ ...stream, shared: {} });
    for (const [slot, value] of Object.entries(only(slotsAt(stream), wanted))) {
      const differs = slot in shared && print(shared[slot]) !== print(value);
      const isOnSome = slot === 'binary' && streams.some((other) => other.shared.binary === undefined);
      if (slot in own || differs || isOnSome) packed.add(slot);
      shared[slot] = value;
    }
  }
  return { shared: only(shared, (slot) => !packed.has(slot)), layout: layoutOf(packed) };
}

/** The history of a stream that follows any of these. */
export function mergeHistories(streams: Stream[]): Pick<Stream, 'upstream' | 'choices'> {
  const deciders = [...(streams[0]?.choices.keys() ?? [])].filter((step) =>
    streams.every(({ choices }) => choices.has(step)),
  );
  return {
    upstream: new Map(streams.flatMap(({ upstream }) => [...upstream])),
    choices: new Map(deciders.map((step) => [step, streams.flatMap(({ choices }) => choices.get(step) ?? [])])),
  };
}

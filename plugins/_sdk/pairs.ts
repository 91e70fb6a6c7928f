import { toText } from './interpolated.ts';

/** Pairs as an object, in which a repeated key becomes a list. */
export function groupPairs<Value>(pairs: Iterable<[string, Value]>): Record<string, Value | Value[]> {
  const groups = Map.groupBy(pairs, ([key]) => key);
  return Object.fromEntries(
    [...groups].map(([key, group]) => [
      key,
      group.length === 1 && group[0] ? group[0][1] : group.map(([, value]) => value),
    ]),
  );
}

/** An object as pairs, in which a list repeats its key, and null and undefined are left out. */
export function toPairs(fields: Record<string, unknown>): [string, string][] {
  return Object.entries(fields).flatMap(([key, value]) =>
    (Array.isArray(value) ? value : [value])
      .filter((item) => item !== undefined && item !== null)
      .map((item): [string, string] => [key, toText(item)]),
  );
}

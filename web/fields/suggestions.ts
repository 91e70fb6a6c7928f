import { formatPath, isObject } from '../../worker/workflow/json.ts';
import type { FieldSchema } from '../../worker/workflow/node-type.ts';
import { glimpse } from './json-text.ts';
import type { Source } from './sources.ts';

export interface Suggestion {
  source: Source;
  /** The whole path, as it is written in a template. */
  written: string;
  /** The path within the source. */
  label: string;
  detail: string;
}

type Place = Omit<Source, 'name'>;

const MOST_SEARCHED = 2000;
const MOST_DEPTH = 6;
const MOST_SHOWN = { browsing: 12, searching: 40 };

function childrenOf({ path, schema, value }: Place): Place[] {
  const shape: FieldSchema | undefined = schema?.anyOf?.find(({ type }) => type !== 'null') ?? schema;
  if (Array.isArray(value) ? value.length > 0 : value === undefined && shape?.items)
    return [{ path: [...path, '0'], schema: shape?.items, value: (value as unknown[] | undefined)?.[0] }];
  const values = isObject(value) ? value : {};
  const keys = new Set([...Object.keys(values), ...Object.keys(shape?.properties ?? {})]);
  return [...keys].map((key) => ({ path: [...path, key], schema: shape?.properties?.[key], value: values[key] }));
}

/** A source and what is in it, shallowest first. A request's headers wait until they are asked for. */
function placesIn(source: Source, isBrowsing: boolean): Place[] {
  const places: Place[] = [source];
  for (const place of places) {
    if (places.length >= MOST_SEARCHED) break;
    const isSkipped = place.path.length > MOST_DEPTH || (isBrowsing && place.path.at(-1) === 'headers');
    if (!isSkipped) places.push(...childrenOf(place).slice(0, MOST_SEARCHED));
  }
  return places;
}

function suggest(source: Source, { path, schema, value }: Place): Suggestion {
  return {
    source,
    written: formatPath(path),
    label: formatPath(path.slice(source.path.length)) || formatPath(path),
    detail: value === undefined ? [schema?.type ?? []].flat().join(' or ') : glimpse(value),
  };
}

/** The children of the path that stands before the last dot. Undefined when that is no known path. */
function continuing(sources: Source[], typed: string): Suggestion[] | undefined {
  const [, parent, partial = ''] = /^(.+?)\??\.([^.]*)$/.exec(typed) ?? [];
  const wanted = parent?.replaceAll('?.', '.').replaceAll("'", '"');
  const source = sources.find(
    ({ path }) => wanted && `${wanted}.`.replaceAll('[', '.[').startsWith(`${formatPath(path).replaceAll('[', '.[')}.`),
  );
  if (!source || !wanted) return undefined;
  let place: Place | undefined = source;
  while (place && formatPath(place.path) !== wanted)
    place = childrenOf(place).find(({ path }) =>
      [`${formatPath(path)}.`, `${formatPath(path)}[`].some((start) => `${wanted}.`.startsWith(start)),
    );
  return (place ? childrenOf(place) : [])
    .filter(({ path }) => path.at(-1)?.toLowerCase().includes(partial.toLowerCase()))
    .slice(0, MOST_SEARCHED)
    .map((child) => suggest(source, child));
}

/** What to offer for the text typed after `@` or `{{`: a path goes on key by key, and a word is looked for everywhere. */
export function suggestionsFor(sources: Source[], typed: string): Suggestion[] {
  const wanted = typed.toLowerCase();
  const isBrowsing = typed === '';
  return (
    continuing(sources, typed) ??
    sources.flatMap((source) =>
      placesIn(source, isBrowsing)
        .filter(({ path }) => `${source.name.replaceAll(' ', '')} ${formatPath(path)}`.toLowerCase().includes(wanted))
        .slice(0, isBrowsing ? MOST_SHOWN.browsing : MOST_SHOWN.searching)
        .map((place) => suggest(source, place)),
    )
  );
}

import { ActionError } from './errors.ts';

function segment(value: string | number): string {
  const text = String(value).trim();
  // No encoding protects these: a URL parser climbs on "..", and an empty id would address the whole collection.
  if (['', '.', '..'].includes(text))
    throw new ActionError(`${JSON.stringify(text)} cannot be used as an id or a name`);
  return encodeURIComponent(text.toWellFormed());
}

/** A tag for a URL's path, in which each value stays one segment: path`users/${id}`. */
export function path(strings: TemplateStringsArray, ...values: (string | number)[]): string {
  return String.raw({ raw: strings }, ...values.map(segment));
}

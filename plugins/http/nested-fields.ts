import { Interpolated, isFile } from '../_sdk/index.ts';

const isNested = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !(value instanceof Interpolated) && !isFile(value);

function bracketed(name: string, value: unknown): [string, unknown][] {
  // A name that ends in [] asks for a list that repeats it.
  if (!isNested(value) || (Array.isArray(value) && name.endsWith('[]'))) return [[name, value]];
  return Object.entries(value).flatMap(([key, child]) => bracketed(`${name}[${key}]`, child));
}

/** Fields as PHP, Rails and Stripe read them: `{a: {b: 1}, c: [2]}` is `a[b]=1&c[0]=2`. */
export const withBrackets = (fields: Record<string, unknown>): Record<string, unknown> =>
  Object.fromEntries(Object.entries(fields).flatMap(([name, value]) => bracketed(name, value)));

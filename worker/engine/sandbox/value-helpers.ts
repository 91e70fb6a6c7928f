import { isObject } from '../../workflow/json.ts';

// The helpers that give a value another shape or type.

type TypeName = 'string' | 'number' | 'boolean' | 'array' | 'object' | 'json';

const WANTED = {
  string: 'text',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  json: 'JSON',
};

const isNothing = (value: unknown) => value === undefined || value === null;
const typeOf = (value: unknown) => (Array.isArray(value) ? 'array' : typeof value);

function mismatch(value: unknown, type: TypeName): Error {
  if (!Object.hasOwn(WANTED, type)) return new Error(`The type is one of ${Object.keys(WANTED).join(', ')}`);
  return new Error(`${JSON.stringify(value).slice(0, 100).toWellFormed()} is not ${WANTED[type]}`);
}

function parsed(value: unknown): unknown {
  try {
    return typeof value === 'string' ? JSON.parse(value) : value;
  } catch {
    return undefined;
  }
}

/** Undefined for a value that cannot be read as the type. */
function converted(value: unknown, type: TypeName): unknown {
  if (type === 'string') return typeof value === 'object' ? JSON.stringify(value) : String(value);
  if (type === 'number') return typeof value !== 'object' && Number.isFinite(Number(value)) ? Number(value) : undefined;
  if (type === 'boolean')
    return /^(true|1|false|0)$/i.test(String(value)) ? /^(true|1)$/i.test(String(value)) : undefined;
  const structure = parsed(value);
  return type === 'json' || typeOf(structure) === type ? structure : undefined;
}

export function toType(value: unknown, type: TypeName, ...fallback: unknown[]): unknown {
  if (isNothing(value)) return null;
  const result = converted(value, type);
  if (result === undefined && fallback.length === 0) throw mismatch(value, type);
  return result === undefined ? fallback[0] : result;
}

export function expectType(value: unknown, type: TypeName): unknown {
  if (!isNothing(value) && typeOf(value) !== type) throw mismatch(value, type);
  return value;
}

export function toItems(value?: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (isNothing(value) || value === '') return [{}];
  return [isObject(value) ? value : { data: value }];
}

export function splitItems(value?: unknown, field?: string): unknown[] {
  if (isNothing(value)) return [];
  const entries: unknown[] = typeof value === 'object' ? Object.values(value) : [value];
  return field === undefined ? entries : entries.map((entry) => (isObject(entry) ? entry : { [field]: entry }));
}

export function mergeDeep(first?: unknown, second?: unknown): unknown {
  if (second === undefined) return first;
  if (Array.isArray(first) && Array.isArray(second))
    return Array.from({ length: Math.max(first.length, second.length) }, (_, index) =>
      mergeDeep(first[index], second[index]),
    );
  if (!isObject(first) || !isObject(second)) return second;
  const merged = Object.entries(second).map(([key, value]) => [
    key,
    mergeDeep(Object.hasOwn(first, key) ? first[key] : undefined, value),
  ]);
  return { ...first, ...Object.fromEntries(merged) };
}

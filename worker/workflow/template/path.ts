import { formatPath, isObject } from '../json.ts';
import type { Path, PathKey, Root } from './expression.ts';

/** The run's data as an expression sees it. Everything in it is JSON. */
export type Scope = Partial<Record<Root, unknown>>;

export type Lookup =
  | { kind: 'value'; value: unknown }
  /** The path reads a key of null or undefined, where JavaScript throws. */
  | { kind: 'broken' }
  /** The path leads to something inherited, such as a method, which only real JavaScript can answer. */
  | { kind: 'inherited' };

interface Walk {
  /** The keys that were found, and the value that they lead to. */
  found: string[];
  value: unknown;
  /** The first key that `value` does not hold itself. */
  stop?: { key: string | undefined; optional: boolean; index: number };
}

const isNothing = (value: unknown) => value === null || value === undefined;

function keyText({ key, offset }: PathKey, scope: Scope): string | undefined {
  if (typeof key === 'string') return key;
  const lookup = lookUp(key, scope);
  if (lookup.kind !== 'value') return undefined;
  if (offset !== undefined) return typeof lookup.value === 'number' ? String(lookup.value + offset) : undefined;
  return typeof lookup.value === 'object' && lookup.value !== null ? undefined : String(lookup.value);
}

function walk(path: Path, scope: Scope): Walk {
  const found: string[] = [];
  let value = scope[path.root];
  for (const [index, written] of path.keys.entries()) {
    const key = keyText(written, scope);
    if (key === undefined || isNothing(value) || !Object.hasOwn(value, key)) {
      return { found, value, stop: { key, optional: written.optional, index } };
    }
    found.push(key);
    value = (value as Record<string, unknown>)[key];
  }
  return { found, value };
}

/** Resolves a plain path exactly as JavaScript would, without running any. */
export function lookUp(path: Path, scope: Scope): Lookup {
  const { value, stop } = walk(path, scope);
  if (!stop) return { kind: 'value', value };
  if (isNothing(value)) return stop.optional ? { kind: 'value', value: undefined } : { kind: 'broken' };
  if (stop.key === undefined || stop.key in Object(value)) return { kind: 'inherited' };
  const next = path.keys[stop.index + 1];
  return !next || next.optional ? { kind: 'value', value: undefined } : { kind: 'broken' };
}

function describeContent(value: unknown): string {
  if (Array.isArray(value)) return `is a list of ${value.length}`;
  if (!isObject(value)) return `is ${typeof value === 'string' ? 'text' : String(value)}`;
  const keys = Object.keys(value);
  if (keys.length === 0) return 'is empty';
  return `has ${keys.slice(0, 20).join(', ')}${keys.length > 20 ? ` and ${keys.length - 20} more` : ''}`;
}

/** Says where a path ran out of data and what is there instead, or undefined when it did not. */
export function explainMissing(path: Path, scope: Scope): string | undefined {
  const { found, value, stop } = walk(path, scope);
  const reached = formatPath([path.root, ...found]);
  if (value === undefined && path.root === 'steps' && found.length === 1) return `${reached} did not run`;
  if (stop?.key === undefined || (!isNothing(value) && stop.key in Object(value))) return undefined;
  if (isNothing(value)) return `${reached} is ${value}`;
  return `${formatPath([path.root, ...found, stop.key])} does not exist; ${reached} ${describeContent(value)}`;
}

/**
 * The part of `scope` that these paths can reach, so that the sandbox is handed no more than it needs.
 * A list that is only indexed becomes an object with those indexes, which such a path cannot tell apart.
 */
export function narrow(paths: readonly Path[], scope: Scope): Scope {
  const partial = new Set<unknown>();
  const newPartial = (): Record<string, unknown> => {
    const container = Object.create(null);
    partial.add(container);
    return container;
  };
  const narrowed = newPartial();

  for (const path of paths) {
    const { found, value, stop } = walk(path, scope);
    const onlyLacksKey = stop?.key !== undefined && isObject(value) && !(stop.key in value);
    const isPastEnd = Array.isArray(value) && /^-?\d+$/.test(stop?.key ?? '');
    const keys = [path.root, ...found];
    let container = narrowed;
    for (const [depth, key] of keys.entries()) {
      if (Object.hasOwn(container, key) && !partial.has(container[key])) break;
      const isTakenWhole = depth === keys.length - 1 && !onlyLacksKey && !isPastEnd;
      container[key] = isTakenWhole ? value : (container[key] ?? newPartial());
      container = container[key] as Record<string, unknown>;
    }
  }
  return narrowed;
}

import { Interpolated, toText } from '../../../plugins/_sdk/interpolated.ts';

/** JSON whose shape nobody declared, such as a request's body. Put a real type in its place wherever you know one. */
// biome-ignore lint/suspicious/noExplicitAny: a template may read any path of such a value.
export type Json = any;

/** A declared type, with `Json` wherever it says `unknown`. */
export type Readable<Value> = unknown extends Value
  ? Json
  : Value extends object
    ? { [Key in keyof Value]: Readable<Value[Key]> }
    : Value;

function refuse(what: unknown, key: string, fix: string): never {
  throw new TypeError(`The result ${key === '' ? `is ${what}` : `has ${what} at "${key}"`}${fix}`);
}

/** JSON would turn each of these objects into {}. */
function toPlain(key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return value.toString();
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  if (value instanceof Promise) refuse('a promise', key, '. Await it, or a list of them with await Promise.all(list)');
  if (value instanceof Error) {
    const { name, message, cause } = value;
    return Object.assign({ name, message }, value, { cause });
  }
  if (value instanceof Map) {
    if ([...value.keys()].some((name) => Object(name) === name))
      refuse('a Map whose keys are objects', key, '. Turn it into a list');
    return Object.fromEntries(value);
  }
  if (value instanceof RegExp || value instanceof URLSearchParams) return String(value);
  if (Symbol.iterator in value && !(value instanceof String)) return [...(value as Iterable<unknown>)];
  if (Symbol.toStringTag in value)
    refuse(`an object of the kind ${value[Symbol.toStringTag]}`, key, ', which JSON cannot hold');
  return value;
}

/** A copy that holds only what JSON can. All that passes between steps goes through this. */
export function json(value: unknown): Json {
  return JSON.parse(JSON.stringify({ value }, toPlain)).value;
}

function toChecked(this: Record<string, unknown>, key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value))
    refuse(value, key, ', which is no number that JSON can hold');
  if (value === null && this[key] instanceof Date) refuse('an invalid date', key, '. Read its text with parseDate()');
  return toPlain(key, value);
}

/** Stops NaN, Infinity and invalid dates, which JSON would quietly turn into null. */
export function finite<Value>(value: Value): Value {
  JSON.stringify(value, toChecked);
  return value;
}

export function checkedResult(result: unknown): Json {
  if (typeof result === 'function') throw new TypeError('The result is a function. Call it, as in name()');
  const text: string | undefined = JSON.stringify(result, toChecked);
  return text === undefined ? undefined : JSON.parse(text);
}

/** Calls an expression on a copy of its data, so that sorting a list, say, changes it for no other step. */
export async function evaluate(expression: (data: Json) => unknown, data: unknown = {}): Promise<Json> {
  return checkedResult(await expression(json(data)));
}

function requireDefined(strings: readonly string[], values: unknown[]): unknown[] {
  const missing = values.indexOf(undefined);
  if (missing < 0) return values.map(finite);
  const place = JSON.stringify(strings.join('…').slice(0, 200));
  throw new TypeError(`Value ${missing + 1} in the text ${place} is undefined. Where that is fine, end it with ?? ''`);
}

/** Text in which objects and lists become JSON, null becomes nothing, and undefined is an error. */
export function text(strings: TemplateStringsArray, ...values: unknown[]): string {
  return new Interpolated(strings, requireDefined(strings, values)).join(toText);
}

/** Keeps the values apart from the text, so that the action can encode each for its URL, JSON, HTML or SQL. */
export function parts(strings: TemplateStringsArray, ...values: unknown[]): Interpolated | undefined {
  const isUnset = values[0] === undefined && new Interpolated(strings, values).alone;
  return isUnset ? undefined : new Interpolated([...strings], json(requireDefined(strings, values)));
}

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

function toPlain(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return value.toString();
  if (value instanceof Set) return [...value];
  return value instanceof Map ? Object.fromEntries(value) : value;
}

/** A copy that holds only what JSON can. All that passes between steps goes through this. */
export function json(value: unknown): Json {
  return JSON.parse(JSON.stringify({ value }, toPlain)).value;
}

/** Stops NaN and Infinity, which JSON would quietly turn into null. */
export function finite<Value>(value: Value): Value {
  JSON.stringify(value, (key, part: unknown) => {
    if (typeof part !== 'number' || Number.isFinite(part)) return toPlain(key, part);
    throw new TypeError(
      `The result ${key ? `has ${part} at "${key}"` : `is ${part}`}, which is no number that JSON can hold`,
    );
  });
  return value;
}

export function checkedResult(result: unknown): Json {
  if (typeof result === 'function') throw new TypeError('The result is a function. Call it, as in name()');
  return json(finite(result));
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

import { HELPERS, WEB_GLOBALS } from '../../workflow/template/globals.ts';
import { MANY_MEMBERS } from './large-values.ts';

/** Stands for the JSON of undefined. Empty text cannot, as that is what a result reads as when memory runs out. */
export const NOTHING = 'undefined';

/**
 * JavaScript that runs inside the sandbox, once. It defines the helpers and the console on top of the functions that
 * the host provides, and gives the driver: that calls a script with JSON, and gives JSON, or a promise of it.
 */
export const GUEST = `(host, random, take, give) => {
  const { parse, stringify } = JSON;
  const call = (name, values) => {
    while (values.length > 0 && values.at(-1) === undefined) values.pop();
    const { value, error } = parse(host(name, stringify(values)));
    if (error !== undefined) throw new Error(name + '(): ' + error);
    return value;
  };
  for (const name of ${JSON.stringify(Object.keys(HELPERS))}) globalThis[name] = (...values) => call(name, values);

  // The engine's own versions ignore the locale.
  for (const [kind, method] of [[Number, ''], [Date, ''], [Date, 'Date'], [Date, 'Time']]) {
    const name = 'toLocale' + method + 'String';
    kind.prototype[name] = function (locale, options) { return call('toLocale', [kind.name, name, +this, locale, options]); };
  }
  String.prototype.localeCompare = function (other, locale, options) {
    return call('collate', [String(this), String(other), locale, options]);
  };

  // The engine's own generator would start from the same state for every script.
  Math.random = random;

  const compile = eval;
  const link = Symbol('what ties a URL to its searchParams');
  for (const name of ${JSON.stringify(WEB_GLOBALS)}) {
    const set = (value) => { Object.defineProperty(globalThis, name, { value, writable: true, configurable: true }); };
    const get = () => { set(compile(call('sourceOf', [name]))(call, link)); return globalThis[name]; };
    Object.defineProperty(globalThis, name, { get, set, configurable: true });
  }

  // JSON would turn each of these into {} or null. worker/export/runtime/values.ts does the same for exported code.
  const refuse = (what, key, fix) => {
    throw new TypeError('The result ' + (key === '' ? 'is ' + what : 'has ' + what + ' at "' + key + '"') + fix);
  };
  const plainObject = (key, value) => {
    if (value instanceof Promise) refuse('a promise', key, '. Await it, or a list of them with await Promise.all(list)');
    if (value instanceof Error) return { name: value.name, message: value.message, ...value, cause: value.cause };
    if (value instanceof Map) {
      if ([...value.keys()].some((name) => Object(name) === name)) refuse('a Map whose keys are objects', key, '. Turn it into a list');
      return Object.fromEntries(value);
    }
    if (value instanceof RegExp || value[Symbol.toStringTag] === 'URLSearchParams') return String(value);
    if (Symbol.iterator in value && !(value instanceof String)) return [...value];
    if (Symbol.toStringTag in value) refuse('an object of the kind ' + value[Symbol.toStringTag], key, ', which JSON cannot hold');
    return value;
  };
  function plain(key, value) {
    if (typeof value === 'string') return value;
    if (typeof value === 'number') return isFinite(value) ? value : refuse(value, key, ', which is no number that JSON can hold');
    if (typeof value === 'bigint') return value.toString();
    if (value === null && this[key] instanceof Date) refuse('an invalid date', key, '. Read its text with parseDate()');
    return typeof value !== 'object' || value === null || Array.isArray(value) ? value : plainObject(key, value);
  }

  const show = (value) => {
    if (typeof value !== 'object' || value instanceof Error) return String(value);
    try { return stringify(value, plain); } catch { return String(value); }
  };
  const log = (...values) => { call('log', [values.map(show).join(' ').slice(0, 8000)]); };
  globalThis.console = { log, info: log, warn: log, error: log, debug: log, table: log, dir: log, trace: log };

  // The other half of large-values.ts.
  const receive = (mark) => parse(take(0), (_, value) => {
    if (!value?.[mark]) return value;
    const [id, isList, count] = value[mark];
    const members = [];
    for (let piece; (piece = take(id)); ) for (const member of parse(piece)) members.push(member);
    if (members.length !== count) throw new InternalError('out of memory');
    return isList ? members : Object.fromEntries(members);
  })[0];
  const isKept = ([, member]) => !['undefined', 'function', 'symbol'].includes(typeof member);
  let sent = 0;
  const inPieces = (mark) => function (key, original) {
    const value = plain.call(this, key, original);
    if (typeof value !== 'object' || value === null) return value;
    const isList = Array.isArray(value);
    const members = isList ? value : Object.entries(value).filter(isKept);
    if (members.length < ${MANY_MEMBERS}) return value;
    const size = Math.ceil(members.length / ${MANY_MEMBERS});
    for (let start = 0; start < members.length; start += size) give(sent, stringify(members.slice(start, start + size), plain));
    return { [mark]: [sent++, isList] };
  };

  const pack = (value, mark) => {
    if (typeof value === 'function') throw new TypeError('The result is a function. Call it, as in name()');
    return stringify(value, mark ? inPieces(mark) : plain) ?? '${NOTHING}';
  };
  return (script, json, mark) => {
    const result = script((mark ? receive(mark) : parse(json)).value);
    return result instanceof Promise ? result.then((value) => pack(value, mark)) : pack(result, mark);
  };
}`;

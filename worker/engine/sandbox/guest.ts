/**
 * JavaScript that runs inside the sandbox, once. It defines the helpers and the console on top of the functions that
 * the host provides, and gives the driver: that calls a script with JSON, and gives JSON, or a promise of it.
 */
export const GUEST = `(host, random, names) => {
  const { parse, stringify } = JSON;
  const call = (name, values) => {
    while (values.length > 0 && values.at(-1) === undefined) values.pop();
    const { value, error } = parse(host(name, stringify(values)));
    if (error !== undefined) throw new Error(name + '(): ' + error);
    return value;
  };
  for (const name of names.split(' ')) globalThis[name] = (...values) => call(name, values);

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

  const show = (value) => {
    if (typeof value !== 'object' || value instanceof Error) return String(value);
    try { return stringify(value); } catch { return String(value); }
  };
  const log = (...values) => { call('log', [values.map(show).join(' ').slice(0, 8000)]); };
  globalThis.console = { log, info: log, warn: log, error: log, debug: log, table: log, dir: log, trace: log };

  const plain = (key, value) => {
    if (typeof value === 'bigint') return value.toString();
    if (typeof value === 'number' && !isFinite(value)) {
      throw new TypeError('The result has ' + value + ' at "' + key + '", which is no number that JSON can hold');
    }
    if (typeof value !== 'object') return value;
    if (value instanceof Set) return [...value];
    return value instanceof Map ? Object.fromEntries(value) : value;
  };
  const pack = (value) => {
    if (typeof value === 'function') throw new TypeError('The result is a function. Call it, as in name()');
    if (typeof value === 'number' && !isFinite(value)) throw new TypeError('The result is ' + value + ', which is no number that JSON can hold');
    return stringify({ value }, plain);
  };
  return (script, json) => {
    const result = script(parse(json).value);
    return result instanceof Promise ? result.then(pack) : pack(result);
  };
}`;

import { Buffer } from 'node:buffer';
import type { WebGlobal } from '../../workflow/template/globals.ts';

// What browsers and Node have and QuickJS lacks. Each source is compiled in the sandbox when its name is first used,
// and is a function of `call`, by which it has the host's own classes do the parsing.

const URL_PARTS = [
  'href',
  'protocol',
  'username',
  'password',
  'host',
  'hostname',
  'port',
  'pathname',
  'search',
  'hash',
] as const;

const SOURCES: Record<WebGlobal, string> = {
  atob: `(call) => (text) => call('atob', [String(text)])`,
  btoa: `(call) => (text) => call('btoa', [String(text)])`,

  URL: `(call, link) => class URL {
    #parts;
    #parameters;
    constructor(address, base) {
      this.#parts = call('url', [String(address), base === undefined ? null : String(base)]);
      if (!this.#parts) throw new TypeError('Invalid URL: ' + String(address).slice(0, 200));
    }
    static parse(address, base) {
      try { return new this(address, base); } catch { return null; }
    }
    static canParse(address, base) { return this.parse(address, base) !== null; }
    static {
      for (const name of ${JSON.stringify(URL_PARTS)}) {
        Object.defineProperty(this.prototype, name, {
          get() { return this.#parts[name]; },
          set(value) { this.#change(name, value); this.#parameters?.[link].read(this.search); },
        });
      }
    }
    #change(name, value) { this.#parts = call('url', [this.href, null, name, String(value)]); }
    get origin() { return this.#parts.origin; }
    get searchParams() {
      if (this.#parameters) return this.#parameters;
      this.#parameters = new URLSearchParams(this.search);
      this.#parameters[link].write = (query) => this.#change('search', query);
      return this.#parameters;
    }
    toString() { return this.href; }
    toJSON() { return this.href; }
  }`,

  URLSearchParams: `(call, link) => class URLSearchParams {
    #pairs = [];
    #link = { read: (query) => { this.#pairs = call('parseQuery', [query]); } };
    constructor(given = '') {
      if (typeof given !== 'object' || given === null) this.#link.read(String(given));
      else for (const pair of Symbol.iterator in given ? given : Object.entries(given)) {
        if (typeof pair !== 'object' || pair?.length !== 2) throw new TypeError('Each query pair must be a name and a value');
        this.append(...pair);
      }
    }
    get [link]() { return this.#link; }
    get size() { return this.#pairs.length; }
    #changed() { this.#link.write?.(String(this)); }
    #is(name, value) { return (pair) => pair[0] === String(name) && (value === undefined || pair[1] === String(value)); }
    append(name, value) { this.#pairs.push([String(name), String(value)]); this.#changed(); }
    delete(name, value) { const is = this.#is(name, value); this.#pairs = this.#pairs.filter((pair) => !is(pair)); this.#changed(); }
    get(name) { return this.getAll(name)[0] ?? null; }
    getAll(name) { return this.#pairs.filter(this.#is(name)).map((pair) => pair[1]); }
    has(name, value) { return this.#pairs.some(this.#is(name, value)); }
    set(name, value) {
      const first = this.#pairs.find(this.#is(name));
      if (!first) return this.append(name, value);
      first[1] = String(value);
      this.#pairs = this.#pairs.filter((pair) => pair === first || pair[0] !== first[0]);
      this.#changed();
    }
    sort() { this.#pairs.sort(([a], [b]) => (a > b) - (a < b)); this.#changed(); }
    forEach(visit, self) { for (const [name, value] of this) visit.call(self, value, name, this); }
    *entries() { for (let index = 0; index < this.size; index++) yield [...this.#pairs[index]]; }
    *keys() { for (const [name] of this) yield name; }
    *values() { for (const [, value] of this) yield value; }
    [Symbol.iterator]() { return this.entries(); }
    get [Symbol.toStringTag]() { return 'URLSearchParams'; }
    toString() { return call('writeQuery', [this.#pairs]); }
  }`,

  TextEncoder: `(call) => class TextEncoder {
    get encoding() { return 'utf-8'; }
    encode(text = '') {
      const binary = call('encode', [String(text)]);
      const bytes = new Uint8Array(binary.length);
      for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
      return bytes;
    }
  }`,

  // The host keeps nothing between calls, so a stream is decoded from its start each time.
  TextDecoder: `(call) => class TextDecoder {
    #binary = '';
    #given = 0;
    constructor(label = 'utf-8', { fatal = false, ignoreBOM = false } = {}) {
      Object.assign(this, { encoding: call('encodingOf', [String(label)]), fatal, ignoreBOM });
    }
    decode(data = new ArrayBuffer(0), { stream = false } = {}) {
      const isView = ArrayBuffer.isView(data);
      if (!isView && !(data instanceof ArrayBuffer)) throw new TypeError('decode() takes a Uint8Array or an ArrayBuffer');
      const bytes = isView ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array(data);
      let binary = this.#binary;
      for (let start = 0; start < bytes.length; start += 4096) binary += String.fromCharCode.apply(null, bytes.subarray(start, start + 4096));
      const given = this.#given;
      [this.#binary, this.#given] = ['', 0];
      const text = call('decode', [binary, { ...this, stream }]);
      if (stream) [this.#binary, this.#given] = [binary, text.length];
      return text.slice(given);
    }
  }`,

  structuredClone: `() => (original) => {
    const copies = new Map();
    const shellOf = (value) => {
      if (Array.isArray(value)) return new Array(value.length);
      if (value instanceof Map) return new Map();
      if (value instanceof Set) return new Set();
      if (value instanceof Date) return new Date(+value);
      if (value instanceof RegExp) return new RegExp(value);
      if (value instanceof Error) return new (globalThis[value.name] ?? Error)(value.message);
      if (value instanceof ArrayBuffer) return value.slice(0);
      if (ArrayBuffer.isView(value)) return new value.constructor(copy(value.buffer), value.byteOffset, value.length ?? value.byteLength);
      return {};
    };
    const copy = (value) => {
      if (typeof value === 'function' || typeof value === 'symbol' || value instanceof Promise)
        throw new TypeError('A function, a symbol or a promise cannot be cloned');
      if (typeof value !== 'object' || value === null) return value;
      if (copies.has(value)) return copies.get(value);
      const shell = shellOf(value);
      copies.set(value, shell);
      if (shell instanceof Map) for (const [key, member] of value) shell.set(copy(key), copy(member));
      else if (shell instanceof Set) for (const member of value) shell.add(copy(member));
      else if (Array.isArray(shell) || shell.constructor === Object) for (const key of Object.keys(value)) {
        const member = copy(value[key]);
        if (key === '__proto__') Object.defineProperty(shell, key, { value: member, enumerable: true, writable: true, configurable: true });
        else shell[key] = member;
      }
      return shell;
    };
    return copy(original);
  }`,
};

/** The host's side of them. Bytes cross as text with one character for each. */
export const webFunctions = {
  sourceOf: (name: WebGlobal) => SOURCES[name],
  atob: (text: string) => atob(text),
  btoa: (text: string) => btoa(text),
  url(address: string, base: string | null, part?: (typeof URL_PARTS)[number], value = '') {
    const url = URL.parse(address, base ?? undefined);
    if (url && part) url[part] = value;
    return url && Object.fromEntries([...URL_PARTS, 'origin' as const].map((name) => [name, url[name]]));
  },
  parseQuery: (query: string) => [...new URLSearchParams(query)],
  writeQuery: (pairs: [string, string][]) => String(new URLSearchParams(pairs)),
  encode: (text: string) => Buffer.from(text).toString('latin1'),
  encodingOf: (label: string) => new TextDecoder(label).encoding,
  decode(binary: string, options: { encoding: string; fatal: boolean; ignoreBOM: boolean; stream: boolean }) {
    return new TextDecoder(options.encoding, options).decode(Buffer.from(binary, 'latin1'), options);
  },
};

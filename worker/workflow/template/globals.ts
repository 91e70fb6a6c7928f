const STANDARD = `undefined NaN Infinity globalThis arguments Object Array String Number Boolean BigInt Symbol Function
  Math JSON Date RegExp Map Set WeakMap WeakSet Promise Proxy Reflect Iterator Error TypeError RangeError SyntaxError
  ArrayBuffer DataView Uint8Array parseInt parseFloat isNaN isFinite encodeURI encodeURIComponent decodeURI
  decodeURIComponent`;

/** What the sandbox has of the web's standards. */
export const WEB_GLOBALS = [
  'URL',
  'URLSearchParams',
  'atob',
  'btoa',
  'TextEncoder',
  'TextDecoder',
  'structuredClone',
] as const;

export type WebGlobal = (typeof WEB_GLOBALS)[number];

/** The functions that Runnel adds to templates and code, with how each is called. */
export const HELPERS = {
  now: 'now(zone?)',
  formatDate: 'formatDate(time, format?, zone?, locale?)',
  parseDate: 'parseDate(text, format, zone?)',
  addTime: 'addTime(time, amount, zone?)',
  startOf: 'startOf(time, unit, zone?)',
  formatNumber: 'formatNumber(number, options?, locale?)',
  toBase64: 'toBase64(text)',
  fromBase64: 'fromBase64(text)',
  hash: 'hash(text, algorithm?, digest?)',
  hmac: 'hmac(text, key, algorithm?, digest?)',
  uuid: 'uuid()',
  toType: 'toType(value, type, fallback?)',
  expectType: 'expectType(value, type)',
  toItems: 'toItems(value)',
  splitItems: 'splitItems(value, field?)',
  mergeDeep: 'mergeDeep(first, second)',
} as const;

export type HelperName = keyof typeof HELPERS;

/** The names besides the run's data that an expression can use. */
export const KNOWN_GLOBALS: ReadonlySet<string> = new Set([
  ...STANDARD.split(/\s+/),
  ...WEB_GLOBALS,
  ...Object.keys(HELPERS),
]);

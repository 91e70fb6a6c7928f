import { type Code, js, typed, type Value } from '../syntax/code.ts';

type Rewrite = (receiver: Value, ...values: Value[]) => Code;

const isEmpty: Rewrite = (value) =>
  typed('boolean', js`Object.keys(typeof ${value} === "number" ? [0] : (${value} ?? "")).length === 0`);
const unique: Rewrite = (list, key) =>
  js`${list}?.filter((one, at, all) => all.findIndex((other) => JSON.stringify(${key ? js`other[${key}]` : js`other`}) === JSON.stringify(${key ? js`one[${key}]` : js`one`})) === at)`;
const toNumber: Rewrite = (value) => js`toType(${value}, "number")`;
const sum: Rewrite = (list) => js`${list}?.reduce((total, number) => total + Number(number), 0)`;
const words = (text: Value) => js`${text}?.toLowerCase().replace(/[!-,./:-@[-^\x60{-~]/g, "").trim().split(/[\\s_-]+/)`;

/** The methods that n8n adds to text, numbers, lists and objects, in plain JavaScript. */
export const ADDED_METHODS: Record<string, Rewrite> = {
  toJsonString: (value) => js`JSON.stringify(${value})`,
  parseJson: (text) => js`JSON.parse(${text} ?? "null")`,
  isEmpty,
  isNotEmpty: (value) => typed('boolean', js`!${isEmpty(value)}`),
  toNumber,
  toFloat: (value) => js`parseFloat(${value})`,
  toDecimalNumber: (value) => js`parseFloat(${value})`,
  toInt: (value) => js`(typeof ${value} === "number" ? Math.round(${value}) : parseInt(${value}, 10))`,
  toBoolean: (value) => typed('boolean', js`!/^(false|no|0|)$/i.test(${value} ?? "")`),

  urlEncode: (text, all) => (all ? js`encodeURI(${text} ?? "")` : js`encodeURIComponent(${text} ?? "")`),
  urlDecode: (text, all) => (all ? js`decodeURI(${text} ?? "")` : js`decodeURIComponent(${text} ?? "")`),
  base64Encode: (text) => js`toBase64(${text} ?? "")`,
  base64Decode: (text) => js`fromBase64(${text} ?? "")`,
  hash: (text, algorithm = 'md5') => js`hash(${text} ?? "", ${algorithm})`,
  removeTags: (text) => js`${text}?.replace(/<[^>]*>?/g, "")`,
  extractDomain: (text) => js`${text}?.match(/^(?:[a-z]+:\\/\\/)?(?:[^@/]*@)?([\\w-]+(?:\\.[\\w-]+)+)/i)?.[1]`,
  extractEmail: (text) => js`${text}?.match(/[\\w.+-]+@[\\w-]+(\\.[\\w-]+)+/)?.[0]`,
  extractUrl: (text) => js`${text}?.match(/https?:\\/\\/[^\\s"'<>]+/)?.[0]`,
  isEmail: (text) => typed('boolean', js`/^[^\\s@]+@[\\w-]+(\\.[\\w-]+)+$/.test(${text})`),
  isUrl: (text) => typed('boolean', js`/^https?:\\/\\/\\S+$/i.test(${text})`),
  isNumeric: (text) => typed('boolean', js`/^[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?$/i.test(${text})`),
  toSnakeCase: (text) => js`${words(text)}.join("_")`,
  toSentenceCase: (text) =>
    js`${text}?.toLowerCase().replace(/(^|[.!?])\\P{L}*\\p{L}/gu, (start) => start.toUpperCase())`,

  round: (number, places = 0) => js`Number(${number}?.toFixed(${places}))`,
  floor: (number) => js`Math.floor(${number})`,
  ceil: (number) => js`Math.ceil(${number})`,
  abs: (number) => js`Math.abs(${number})`,
  isEven: (number) => typed('boolean', js`${number} % 2 === 0`),
  isOdd: (number) => typed('boolean', js`Math.abs(${number} % 2) === 1`),

  first: (list) => js`${list}?.[0]`,
  last: (list) => js`${list}?.at(-1)`,
  unique,
  removeDuplicates: unique,
  pluck: (list, key, other) =>
    other === undefined
      ? js`${list}?.map((one) => one?.[${key}])`
      : js`${list}?.map((one) => ${[key, other]}.map((key) => one?.[key]))`,
  sum,
  average: (list) => js`${sum(list)} / ${list}?.length`,
  min: (list) => js`Math.min(...${list})`,
  max: (list) => js`Math.max(...${list})`,
  append: (list, ...values) => js`${list}?.concat(${values})`,
  difference: (list, other) => js`[...new Set(${list})].filter((one) => !${other}.includes(one))`,
  intersection: (list, other) => js`[...new Set(${list})].filter((one) => ${other}.includes(one))`,
  randomItem: (list) => js`${list}?.[Math.floor(Math.random() * ${list}.length)]`,

  keys: (object) => js`Object.keys(${object} ?? {})`,
  values: (object) => js`Object.values(${object} ?? {})`,
  hasField: (object, key) => typed('boolean', js`Object.hasOwn(${object} ?? {}, ${key})`),
  removeField: (object, name) =>
    js`Object.fromEntries(Object.entries(${object} ?? {}).filter(([key]) => key !== ${name}))`,
};

const PROTOTYPES = [Object, Array, String, Number, Date, RegExp, Set, Map, Function, URLSearchParams].map(
  ({ prototype }) => prototype,
);

/** A method that is neither JavaScript's nor rewritten here may be one of n8n's, and would fail in the run. */
export const isStandardMethod = (name: string) => PROTOTYPES.some((prototype) => name in prototype);

import { parseExpressionAt } from 'acorn';
import { formatPath, isObject } from '../../../workflow/json.ts';

export interface Facts {
  /** Set when the value is sure to have this type. */
  type?: 'string' | 'number' | 'boolean' | 'array';
  /** It is never null or undefined, so its keys need no `?.` */
  isPresent?: boolean;
  /** For text with values in it: the pieces, which a template can keep apart. */
  pieces?: (string | Code)[];
  /** Those pieces stay apart even in a field that encodes values, as for SQL. */
  isBound?: boolean;
  /** For `{ ...base, ...fields }`, so that a key can be read from the right one. */
  overlay?: { base: Value; fields: Fields };
  /** It stands for a field of n8n's item that the step here does not give. */
  isLacking?: boolean;
}

/** A JavaScript expression of the imported workflow. Build it with `js`, which keeps users' text as text. */
export class Code {
  readonly text: string;
  readonly facts: Facts;

  constructor(text: string, facts: Facts = {}) {
    this.text = text;
    this.facts = facts;
  }
}

/** JSON, any part of which may be worked out when the workflow runs. */
export type Value = Code | string | number | boolean | null | undefined | Value[] | Fields;
export type Fields = { [key: string]: Value };

export const isFields = (value: Value): value is Fields => isObject(value) && !(value instanceof Code);

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const PATH = /^[\w$]+(\??\.[\w$]+|(\?\.)?\[([\w$.]+|"[^"\\]*")\])*$/;
const TIGHT =
  /^(Identifier|MemberExpression|CallExpression|ChainExpression|ArrayExpression|TemplateLiteral|ParenthesizedExpression)$/;

/** Whether it is only a path, which a run looks up without the sandbox. */
export const isPath = ({ text }: Code) => PATH.test(text);

function keyOf(key: string): string {
  if (key === '__proto__') return '["__proto__"]';
  return IDENTIFIER.test(key) ? key : JSON.stringify(key);
}

export const isLacking = (value: Value) => value instanceof Code && value.facts.isLacking === true;

/** Fields that n8n's item had and this one lacks, so that a node which reads one is blocked, and gets no blank. */
export const lacking = (...names: string[]): Fields =>
  Object.fromEntries(names.map((name) => [name, new Code('undefined', { isLacking: true })]));

const entriesOf = (fields: Fields) =>
  Object.entries(fields).flatMap(([key, value]) =>
    value === undefined || isLacking(value) ? [] : `${keyOf(key)}: ${print(value)}`,
  );

export function print(value: Value): string {
  if (value instanceof Code) return value.text;
  if (Array.isArray(value)) return `[${value.map(print).join(', ')}]`;
  if (!isFields(value)) return JSON.stringify(value) ?? 'undefined';
  const entries = entriesOf(value);
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

/** In brackets, unless it can stand beside any operator as it is. */
export function printTight(value: Value): string {
  const text = print(value);
  if (typeof value === 'string' || Array.isArray(value) || PATH.test(text)) return text;
  const { type } = parseExpressionAt(text, 0, { ecmaVersion: 'latest', preserveParens: true });
  return TIGHT.test(type) || (type === 'Literal' && text.startsWith('"')) ? text : `(${text})`;
}

/** Builds an expression. What is put in is printed as a value, so a string becomes a quoted string. */
export function js(strings: TemplateStringsArray, ...values: Value[]): Code {
  const printed = values.map((value, index) => {
    const [before = '', after = ''] = [strings[index], strings[index + 1]];
    const isLast = index === values.length - 1 && after === '';
    const standsAlone = /(\(|\[|, |: | \? |\.\.\.)$/.test(before) && (isLast || /^(\)|\]|,| \}| : )/.test(after));
    return before + (standsAlone ? print(value) : printTight(value));
  });
  return new Code(printed.join('') + strings.at(-1));
}

export const withFacts = (code: Code, facts: Facts) => new Code(code.text, { ...code.facts, ...facts });
export const present = (value: Value): Value => (value instanceof Code ? withFacts(value, { isPresent: true }) : value);
export const typed = (type: Facts['type'], code: Code) => withFacts(code, { type, isPresent: true });

/** The name of a variable that is sure to have a value. */
export const variable = (name: string) => new Code(name, { isPresent: true });
export const stepValue = (id: string) => variable(formatPath(['steps', id]));

export function typeOf(value: Value): string | undefined {
  if (value instanceof Code) return value.facts.type;
  return Array.isArray(value) ? 'array' : typeof value;
}

/** A key of a value, which is undefined where the value is missing. */
export function member(value: Value, key: string | number): Value {
  if (isFields(value) && !(key in Object.prototype)) return value[key];
  if (Array.isArray(value) && /^\d+$/.test(String(key))) return value[Number(key)];
  if (value === undefined || value === null) return undefined;
  const { overlay, isPresent } = value instanceof Code ? value.facts : { isPresent: true, overlay: undefined };
  if (overlay) return member(Object.hasOwn(overlay.fields, key) ? overlay.fields : overlay.base, key);
  const access = formatPath(['_', key]).slice(1);
  const base = typeof value === 'number' ? `(${value})` : printTight(value);
  return new Code(base + (isPresent ? access : `?.${access.replace(/^\./, '')}`));
}

/** The keys in a field's name as n8n reads it: `lines[0].price`. */
export const keysOf = (name: string) =>
  name.split(/[.[\]]+/).flatMap((key) => key.replace(/^(["'])(.*)\1$/, '$2') || []);

export const memberAt = (value: Value, name: string): Value => keysOf(name).reduce(member, value);

/** `base` with more fields. */
export function withFields(base: Value, fields: Fields): Value {
  if (base === undefined || isFields(base)) return { ...base, ...fields };
  if (base instanceof Code && base.facts.overlay)
    return withFields(base.facts.overlay.base, { ...base.facts.overlay.fields, ...fields });
  const text = `{ ${[`...${print(base)}`, ...entriesOf(fields)].join(', ')} }`;
  return new Code(text, { isPresent: true, overlay: { base, fields } });
}

/** `base` with a value at a path of keys, keeping what else is there. Below the top, a number is a position in a list. */
export function withValueAt(base: Value, [key, ...rest]: string[], value: Value, isNested = false): Value {
  if (key === undefined) return value;
  const changed = withValueAt(member(base, key), rest, value, true);
  if (!isNested || !/^\d{1,3}$/.test(key)) return withFields(base, { [key]: changed });
  if (base !== undefined && !Array.isArray(base)) return js`Object.assign([], ${base}, ${{ [key]: changed }})`;
  return Array.from(Object.assign([], base, { [key]: changed }));
}

/** `base` without these fields. */
export function withoutFields(base: Value, names: string[]): Value {
  if (isFields(base)) return Object.fromEntries(Object.entries(base).filter(([key]) => !names.includes(key)));
  if (names.length === 0) return base;
  return present(js`Object.fromEntries(Object.entries(${base}).filter(([key]) => !${names}.includes(key)))`);
}

/** Text made of pieces, as one template literal. The values must be text or numbers already. */
export function joinText(pieces: (string | Code)[]): Code {
  const printed = pieces.map((piece) =>
    piece instanceof Code
      ? `\${${piece.text.replace(/^String\((.* \?\? "")\)$/s, '$1')}}`
      : piece.replace(/[`\\]|\$(?=\{|$)/g, '\\$&').replaceAll('\r', '\\r'),
  );
  return new Code(`\`${printed.join('')}\``, { type: 'string', isPresent: true, pieces });
}

export function allOf(tests: (Code | undefined)[]): Code | undefined {
  const given = tests.filter((test) => test !== undefined);
  const distinct = [...new Map(given.map((test) => [test.text, test])).values()];
  return distinct.length > 1 ? new Code(distinct.map(printTight).join(' && ')) : distinct[0];
}

/** Undefined stands for a test that always holds. */
export function anyOf(tests: (Code | undefined)[]): Code | undefined {
  if (tests.includes(undefined)) return undefined;
  return tests.length === 1 ? tests[0] : new Code([...new Set(tests.map(printTight))].join(' || ') || 'false');
}

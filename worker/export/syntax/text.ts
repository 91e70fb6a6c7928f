import { isObject } from '../../workflow/json.ts';

// All text from a document enters code through this module. No result holds a raw line break inside a literal,
// so generated code can be indented line by line.

const LINE_WIDTH = 52;
const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
/** Controls, invisible and direction marks, line separators, and halves of surrogate pairs. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

function escapeUnprintable(text: string): string {
  return text.replace(UNPRINTABLE, (found) => ESCAPES[found] ?? `\\u{${found.codePointAt(0)?.toString(16)}}`);
}

export const quote = (text: string) => `'${escapeUnprintable(text.replace(/[\\']/g, '\\$&'))}'`;

/** A template literal. There is one more string than there are values. */
export function templateLiteral(strings: readonly string[], values: readonly string[]): string {
  const parts = strings.map((text, index) => {
    const escaped = escapeUnprintable(text.replace(/[\\`]|\$(?=\{)/g, '\\$&'));
    return index < values.length ? `${escaped}\${${values[index]}}` : escaped;
  });
  return `\`${parts.join('')}\``;
}

export const oneLine = (text: string) => text.replace(UNPRINTABLE, ' ').replace(/\s+/g, ' ').trim();

/** Text that cannot end a comment, or read as an instruction to a compiler such as `@ts-expect-error`. */
const commentText = (text: string) =>
  oneLine(text)
    .replaceAll('*/', '* /')
    .replace(/(^|\s)([@#])/g, '$1\\$2');

const wrap = (text: string) => commentText(text).match(/\S.{0,99}(?=\s|$)|\S{1,100}/gu) ?? [];

export const lineComment = (text: string) => wrap(text).map((line) => `// ${line}`);

export function docComment(...paragraphs: (string | undefined)[]): string[] {
  const lines = paragraphs.flatMap((text) => wrap(text ?? ''));
  if (lines.length <= 1) return lines.map((line) => `/** ${line} */`);
  return ['/**', ...lines.map((line) => ` * ${line}`), ' */'];
}

export const indent = (code: string) => code.replace(/^(?=.)/gm, '  ');

/** Braces around statements. */
export const braces = (lines: string[]) => (lines.length === 0 ? '{}' : `{\n${indent(lines.join('\n'))}\n}`);

/** Items between brackets: on one line if they are short, and otherwise each on its own. */
export function enclose(open: string, items: string[], close: string): string {
  const line = items.join(', ');
  if (line.length > LINE_WIDTH || line.includes('\n')) return `${open}\n${indent(items.join(',\n'))},\n${close}`;
  return open === '{' && line ? `{ ${line} }` : open + line + close;
}

const isPlainName = (name: string) => /^[A-Za-z_$][\w$]*$/.test(name);

export function propertyKey(key: string): string {
  // Written any other way, this key would set the object's prototype.
  if (key === '__proto__') return `[${quote(key)}]`;
  return isPlainName(key) ? key : quote(key);
}

export const property = (key: string, code: string) =>
  key === code && isPlainName(key) && !/^(true|false|null)$/.test(key) ? key : `${propertyKey(key)}: ${code}`;

export function access(key: string, optional = false): string {
  if (isPlainName(key)) return `${optional ? '?.' : '.'}${key}`;
  return `${optional ? '?.' : ''}[${/^(0|[1-9]\d{0,8})$/.test(key) ? key : quote(key)}]`;
}

export function objectOf(entries: [key: string, code: string][]): string {
  const properties = entries.map(([key, code]) => property(key, code));
  return enclose('{', properties, '}');
}

export function literal(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return enclose('[', value.map(literal), ']');
  if (!isObject(value)) return String(value);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return objectOf(entries.map(([key, item]) => [key, literal(item)]));
}

/** Tests that are joined by `&&` or `||`: on one line if they are short, and otherwise each on its own. */
export const joinTests = (tests: string[], operator: string) =>
  tests.join(tests.join('').length > LINE_WIDTH * 1.5 ? ` ${operator}\n` : ` ${operator} `);

/** Brackets around a test, on lines of their own if it has several. */
export const bracket = (test: string) => (test.includes('\n') ? `(\n${indent(test)}\n)` : `(${test})`);

/** A call whose trailing arguments may be left out. */
export function call(callee: string, ...values: (string | undefined)[]): string {
  return `${callee}(${values.filter((value) => value !== undefined).join(', ')})`;
}

import { ActionError, type Interpolated } from '../_sdk/index.ts';

/** Marks a template's place in the SQL. PostgreSQL allows this character nowhere, so no author can mean it. */
export const SLOT = '\0';

export interface Token {
  kind: 'space' | 'word' | 'string' | 'name' | 'slot' | 'symbol';
  text: string;
  /** The values of the templates in it. */
  values: unknown[];
}

/** A comment counts as space, and so do the byte-order marks and fixed spaces that come with pasted text. */
const SPACE = /\s+|--[^\r\n]*/y;
const WORD = /[\w\x80-\uffff](?:(?!\s)[\w$\x80-\uffff])*|\$\d+/y;
const QUOTE = /(?:e|u&|[bxn])?'|(?:u&)?"|\$(?:[a-z_\x80-\uffff][\w\x80-\uffff]*)?\$/iy;

function matchAt(pattern: RegExp, sql: string, index: number): string | undefined {
  pattern.lastIndex = index;
  return pattern.exec(sql)?.[0];
}

function unclosed(what: string, sql: string, start: number): ActionError {
  return new ActionError(`The ${what} that opens on line ${sql.slice(0, start).split('\n').length} is never closed`);
}

function endOfComment(sql: string, start: number): number {
  let depth = 0;
  for (const { 0: mark, index } of sql.slice(start).matchAll(/\/\*|\*\//g)) {
    depth += mark === '/*' ? 1 : -1;
    if (depth === 0) return start + index + 2;
  }
  throw unclosed('comment', sql, start);
}

function endOfQuote(sql: string, start: number, opening: string): number {
  const isDollar = opening.startsWith('$');
  const closing = isDollar ? opening : opening.slice(-1);
  const hasEscapes = opening.toLowerCase() === "e'";
  for (let index = start + opening.length; index < sql.length; index++) {
    const isClosing = sql.startsWith(closing, index);
    if ((hasEscapes && sql[index] === '\\') || (isClosing && !isDollar && sql[index + 1] === closing)) index++;
    else if (isClosing) return index + closing.length;
  }
  throw unclosed('quote', sql, start);
}

function readToken(sql: string, start: number): [kind: Token['kind'], end: number] {
  if (sql.startsWith('/*', start)) return ['space', endOfComment(sql, start)];
  const space = matchAt(SPACE, sql, start);
  if (space) return ['space', start + space.length];
  const quote = matchAt(QUOTE, sql, start);
  if (quote) return [quote.endsWith('"') ? 'name' : 'string', endOfQuote(sql, start, quote)];
  const word = matchAt(WORD, sql, start);
  if (word) return ['word', start + word.length];
  return [sql[start] === SLOT ? 'slot' : 'symbol', start + 1];
}

/** Reads what the author wrote. The templates' values play no part in it. */
export function tokenize({ strings, values }: Interpolated): Token[] {
  if (strings.some((text) => text.includes(SLOT))) throw new ActionError('The SQL holds a NUL character');
  const sql = strings.join(SLOT);
  const tokens: Token[] = [];
  for (let start = 0, used = 0; start < sql.length; ) {
    const [kind, end] = readToken(sql, start);
    const text = sql.slice(start, end);
    const count = text.split(SLOT).length - 1;
    // The line break stays, since it is what joins two strings that follow each other.
    const space = /[\r\n]/.test(text) ? '\n' : ' ';
    tokens.push(
      kind === 'space' ? { kind, text: space, values: [] } : { kind, text, values: values.slice(used, used + count) },
    );
    used += count;
    start = end;
  }
  return tokens;
}

/** Splits at each semicolon that is outside parentheses and outside a function's BEGIN ATOMIC … END. */
export function splitStatements(tokens: Token[]): Token[][] {
  const statements: Token[][] = [[]];
  let parentheses = 0;
  let blocks = 0;
  let previous = '';
  for (const token of tokens) {
    const text = token.text.toLowerCase();
    if (text === '(') parentheses++;
    else if (text === ')') parentheses--;
    else if ((text === 'atomic' && previous === 'begin') || (blocks > 0 && text === 'case')) blocks++;
    else if (blocks > 0 && text === 'end') blocks--;
    if (token.kind !== 'space') previous = text;

    if (text === ';' && parentheses <= 0 && blocks === 0) statements.push([]);
    else statements.at(-1)?.push(token);
  }
  return statements.filter((statement) => statement.some(({ kind }) => kind !== 'space'));
}

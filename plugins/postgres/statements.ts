import { ActionError, Interpolated, isWrittenAsJson, renderJson } from '../_sdk/index.ts';
import { type Place, placesOf } from './places.ts';
import { SLOT, splitStatements, type Token, tokenize } from './tokens.ts';
import { Literal } from './types.ts';

/** SQL with $1, $2 and so on in place of templates. */
export interface Statement {
  text: string;
  parameters: unknown[];
  /** One for each parameter, or none when the text itself names their types. */
  places: Place[];
}

/** Enough of what comes before a template to tell what its place is. */
const CONTEXT_LENGTH = 200;
const TYPE_BEFORE_STRING =
  /\b(interval|date|(?:time|timestamp)(?:tz|\s+with(?:out)?\s+time\s+zone)?|uuid|jsonb?|numeric|integer|bigint|boolean|text|inet)\s*$/i;
const ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

const notAValue = (place: string, advice: string) =>
  new ActionError(`A template is sent as a value and never as SQL, so it cannot ${place}. ${advice}`);

function unescaped(text: string): string {
  return text.replace(/''|\\(.)/gs, (_, escaped: string | undefined) => {
    if (escaped && /[0-7xu]/i.test(escaped))
      throw notAValue('share a string with a numeric escape', 'Join the two with ||');
    return escaped ? (ESCAPES[escaped] ?? escaped) : "'";
  });
}

/** A whole quoted string that holds templates, as in `'%{{ trigger.name }}%'`, becomes one value. */
function literalOf({ text, values }: Token): Literal | null {
  const opening = /^(\$[^$]*\$|[^']*')/.exec(text)?.[0] ?? '';
  const isDollar = opening.startsWith('$');
  let content = text.slice(opening.length, isDollar ? -opening.length : -1);
  if (/^e/i.test(opening)) content = unescaped(content);
  else if (/^n?'/i.test(opening)) content = content.replaceAll("''", "'");
  else if (!isDollar) throw notAValue(`be in a string that opens with ${opening}`, 'Use plain quotes, or none');
  if (content === SLOT && values[0] === null) return null;
  const parts = new Interpolated(content.split(SLOT), values);
  return new Literal(isWrittenAsJson(parts) ? renderJson(parts) : parts.join());
}

/** Whether a template is all that a query is sorted by. PostgreSQL would take it for a constant, and not sort. */
function isSortKey(before: string, after: string): boolean {
  const outsideCalls = before.replace(/\((?:[^()]|\([^()]*\))*\)/g, '');
  const opensKey = /\b(order|group)\s+by\s*((?:(?!\bselect\b)[^()])*,\s*)?$/i.test(outsideCalls);
  return opensKey && /^\s*($|[,)]|(asc|desc|nulls|limit|offset|having|order)\b)/i.test(after);
}

function bind(tokens: Token[]): Statement {
  const parameters: unknown[] = [];
  const pieces: string[] = [];

  /** Takes back the last characters that were written. */
  function unwrite(length: number): void {
    for (let left = length; left > 0; ) left -= pieces.pop()?.length ?? left;
  }

  for (const [index, token] of tokens.entries()) {
    if (token.values.length === 0) {
      pieces.push(token.text);
      continue;
    }
    const before = pieces.slice(-CONTEXT_LENGTH).join('');
    const after = tokens.slice(index + 1, index + 5).reduce((text, next) => text + next.text, '');
    const touchesWord =
      token.kind === 'slot' &&
      [tokens[index - 1], tokens[index + 1]].some((next) => next?.kind === 'word' || next?.kind === 'slot');
    if (token.kind === 'name' || touchesWord)
      throw notAValue('be part of a name', "For text, use single quotes: 'a-{{ x }}'");
    if (isSortKey(before, after)) throw notAValue('name a column to sort or group by', 'Choose one with CASE');
    if (token.kind === 'string' && /\b(do|as|language\s+\w+)\s*$/i.test(before))
      throw notAValue('be inside a DO block or a function', 'Pass it to a function as an argument');

    const value = token.kind === 'string' ? literalOf(token) : token.values[0];
    const placeholder = `$${parameters.push(value)}`;
    const type = token.kind === 'string' && TYPE_BEFORE_STRING.exec(before);
    const membership = Array.isArray(value) && /\b(not\s+)?in\s*(\(\s*)?$/i.exec(before);
    if (type) {
      // `interval '…'` takes a literal only.
      unwrite(type[0].length);
      pieces.push(`${placeholder}::${type[1]} `);
    } else if (membership && (!membership[2] || /^\s*\)/.test(after))) {
      // IN takes no array. These mean the same, for an empty list too.
      unwrite(membership[0].length);
      pieces.push(`${membership[1] ? '<> all' : '= any'}(${placeholder}${membership[2] ? '' : ')'}`);
    } else {
      pieces.push(token.kind === 'string' ? ` ${placeholder} ` : placeholder);
    }
  }

  const written = tokens.find(({ kind, text }) => kind === 'word' && text.startsWith('$'));
  if (written && parameters.length > 0)
    throw new ActionError(`Write a template in place of ${written.text}: each becomes a parameter by itself`);
  return { text: pieces.join('').trim(), parameters, places: placesOf(tokens) };
}

export function toStatements(sql: unknown): Statement[] {
  const parts = typeof sql === 'string' ? new Interpolated([sql], []) : sql;
  if (!(parts instanceof Interpolated)) throw new ActionError('"sql" must be text');
  if (parts.alone) throw notAValue('be the whole query', 'Write the SQL here, with templates for its values');
  const statements = splitStatements(tokenize(parts)).map(bind);
  if (statements.length === 0) throw new ActionError('"sql" holds no statement');
  return statements;
}

/** A statement as it is sent, and under it each parameter. */
export function describeStatement({ text, parameters }: Statement): string {
  const values = parameters.map((value) => JSON.stringify(value instanceof Literal ? value.text : (value ?? null)));
  return [text, ...values.map((value, index) => `$${index + 1} = ${value}`)].join('\n');
}

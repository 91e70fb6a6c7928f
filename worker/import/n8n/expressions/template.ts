import { type Expression, parseExpressionAt } from 'acorn';
import { isObject } from '../../../workflow/json.ts';
import { unwrapLocator } from '../source/parameters.ts';
import { Unconvertible } from '../source/unconvertible.ts';
import { Code, joinText, js, typed, typeOf, type Value } from '../syntax/code.ts';
import { rewriteExpression } from './rewrite.ts';
import type { ExpressionScope } from './scope.ts';

/** A piece of a template: its own text, or an expression with the source that its positions count in. */
export type Piece = string | { syntax: Expression; source: string };

const ONLY_COMMENTS = /^([\s;]|\/\*[\s\S]*?\*\/|\/\/.*)*$/;
/** An expression seldom holds `}}` itself, so the search for its end gives up early. */
const MOST_ENDINGS = 20;

function parseWhole(source: string): Piece | undefined {
  if (ONLY_COMMENTS.test(source)) return '';
  try {
    const syntax = parseExpressionAt(source, 0, { ecmaVersion: 2024, preserveParens: true });
    return ONLY_COMMENTS.test(source.slice(syntax.end)) ? { syntax, source } : undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

export function splitTemplate(text: string): Piece[] {
  const pieces: Piece[] = [];
  let position = 0;
  for (let start = text.indexOf('{{'); start >= 0; start = text.indexOf('{{', position)) {
    let end = start + 1;
    let piece: Piece | undefined;
    for (let tries = 0; piece === undefined; tries++) {
      end = text.indexOf('}}', end + 1);
      if (end < 0 || tries === MOST_ENDINGS) {
        const [excerpt] = /^[\s\S]{0,60}?(\}\}|$)|^[\s\S]{60}/.exec(text.slice(start)) ?? [];
        throw new Unconvertible(`${excerpt?.toWellFormed()} is not a JavaScript expression`);
      }
      piece = parseWhole(text.slice(start + 2, end));
    }
    pieces.push(text.slice(position, start), piece);
    position = end + 2;
  }
  return [...pieces, text.slice(position)].filter((piece) => piece !== '');
}

/** As n8n writes a value into text: nothing for a missing one, and a list joined by commas. */
export function toText(value: Value): string | Code {
  if (value === undefined || value === null) return '';
  if (typeof value !== 'object') return String(value);
  const type = typeOf(value);
  if (value instanceof Code && (type === 'string' || type === 'number')) return value;
  return typed('string', js`String(${value} ?? "")`);
}

export function textOf(values: Value[]): string | Code {
  const pieces: (string | Code)[] = [];
  for (const piece of values.map(toText)) {
    const last = pieces.at(-1);
    if (typeof piece === 'string' && typeof last === 'string') pieces[pieces.length - 1] = last + piece;
    else pieces.push(piece);
  }
  const [first = ''] = pieces;
  return pieces.length <= 1 && typeOf(first) === 'string' ? first : joinText(pieces);
}

export const valueOfPiece = (piece: Piece, scope: ExpressionScope): Value =>
  typeof piece === 'string' ? piece : rewriteExpression(piece.syntax, piece.source, scope);

/** A parameter with its expressions rewritten, at any depth. Only text that starts with `=` has any. */
export function translate(parameter: unknown, scope: ExpressionScope): Value {
  const written = unwrapLocator(parameter);
  if (Array.isArray(written)) return written.map((item) => translate(item, scope));
  if (isObject(written))
    return Object.fromEntries(Object.entries(written).map(([key, item]) => [key, translate(item, scope)]));
  if (typeof written !== 'string' || !written.startsWith('=')) return written as Value;
  const values = splitTemplate(written.slice(1)).map((piece) => valueOfPiece(piece, scope));
  return values.length === 1 ? values[0] : textOf(values);
}

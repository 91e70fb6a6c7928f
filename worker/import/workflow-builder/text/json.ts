import { isObject } from '../../../workflow/json.ts';
import { parseTemplate } from '../../../workflow/template/parse.ts';
import { parseIfJson } from '../../file/entries.ts';
import { Marks } from './marks.ts';
import { isReference, type Piece } from './references.ts';
import { loneReference, toTextTemplate } from './templates.ts';

export const endsInsideString = (json: string) => json.replace(/\\./gs, '').split('"').length % 2 === 0;

/** A value that was pasted into a JSON field could be the JSON's text as well as the thing itself. */
export const parsedIfText = (value: string) =>
  `(typeof ${value} === "string" ? JSON.parse(${value} || "null") : ${value})`;

/** Tells a reference that stood outside quotes from one that stood alone inside them. */
const BARE = '\u0000';

/**
 * JSON text as a value whose strings are templates, so that no data can break it.
 * Undefined when it is not JSON, or has a reference in a key.
 */
export function toJsonValue(pieces: Piece[], toText = toTextTemplate): unknown {
  const alone = loneReference(pieces);
  if (alone) return `{{ ${parsedIfText(alone.expression)} }}`;

  const marks = new Marks(pieces);
  const marked = marks.text((mark, before) => (endsInsideString(before) ? mark : JSON.stringify(BARE + mark)));
  let hasReferenceInKey = false;

  function restore(value: unknown): unknown {
    if (typeof value === 'string') {
      const restored = marks.restore(value);
      const [first, second] = restored;
      return first === BARE && isReference(second) ? `{{ ${second.expression} ?? null }}` : toText(restored);
    }
    if (Array.isArray(value)) return value.map(restore);
    if (!isObject(value)) return value;
    hasReferenceInKey ||= Object.keys(value).some((key) => marks.restore(key).some(isReference));
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, restore(member)]));
  }

  const value = restore(parseIfJson(marked));
  return hasReferenceInKey ? undefined : value;
}

/** One expression that gives what a value with templates in it gives. */
export function toExpression(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toExpression).join(', ')}]`;
  if (isObject(value)) {
    const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}: ${toExpression(member)}`);
    return `({ ${members.join(', ')} })`;
  }
  if (typeof value !== 'string') return JSON.stringify(value);
  const { strings, placeholders, alone } = parseTemplate(value);
  const sources = placeholders.map(({ expression }) => `(${expression.source})`);
  if (alone) return sources.join('');
  return `(${strings.flatMap((text, index) => [JSON.stringify(text), ...sources.slice(index, index + 1)]).join(' + ')})`;
}

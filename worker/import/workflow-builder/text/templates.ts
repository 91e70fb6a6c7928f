import { isReference, type Piece, type Reference } from './references.ts';

/** The reference that stands alone in a field, spaces aside. */
export function loneReference(pieces: Piece[]): Reference | undefined {
  const [first, ...others] = pieces.filter((piece) => isReference(piece) || piece.trim() !== '');
  return isReference(first) && others.length === 0 ? first : undefined;
}

/** The text, when it holds no reference. */
export const literalOf = (pieces: Piece[]) => (pieces.some(isReference) ? undefined : pieces.join(''));

/** Braces that the author wrote must not open a template, alone or together with the next one's. */
function escapeBraces(text: string, isLast: boolean): string {
  return text.replace(isLast ? /\{{2,}/g : /\{{2,}|\{$/g, (braces) => `{{ ${JSON.stringify(braces)} }}`);
}

/** A missing value is empty text, unless `whenMissing` finds otherwise from the text before it. */
export function toTemplate(pieces: Piece[], whenMissing = (_before: string) => '""'): string {
  let before = '';
  const parts = pieces.map((piece, index) => {
    if (isReference(piece)) return `{{ ${piece.expression} ?? ${whenMissing(before)} }}`;
    before += piece;
    return escapeBraces(piece, index === pieces.length - 1);
  });
  return parts.join('');
}

/** For a place that takes any type, where a template alone would otherwise keep its value's. */
export const toTextTemplate = (pieces: Piece[]) => toTemplate(pieces) + (loneReference(pieces) ? '{{ "" }}' : '');

/** A reference alone keeps its type, and leaves the field unset when it is missing. */
export function toValueTemplate(pieces: Piece[]): string {
  const alone = loneReference(pieces);
  return alone ? `{{ ${alone.expression} }}` : toTemplate(pieces);
}

/** An expression for the text that the pieces make. */
export function toTextExpression(pieces: Piece[]): string {
  const parts = pieces.map((piece) =>
    isReference(piece) ? `String(${piece.expression} ?? "")` : JSON.stringify(piece),
  );
  return parts.length > 1 ? `(${parts.join(' + ')})` : (parts[0] ?? '""');
}

export const toValueExpression = (pieces: Piece[]) => loneReference(pieces)?.expression ?? toTextExpression(pieces);

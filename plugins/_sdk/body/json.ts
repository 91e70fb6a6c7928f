import { BodyError } from './errors.ts';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

function endOfString(text: string, opening: number): number {
  for (let end = text.indexOf('"', opening + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(end - 1 - backslashes) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
}

// Done on the text, so that hostile nesting is refused before anything recurses into it.
function refuseDeepNesting(text: string, maxDepth: number): void {
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (text.charCodeAt(index) === QUOTE) index = endOfString(text, index);
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > maxDepth) {
      throw new BodyError(`The JSON is nested deeper than the limit of ${maxDepth} levels`);
    }
  }
}

/** A number that a double cannot hold keeps its digits, as text. */
function keepDigits(_key: string, value: unknown, context?: { source?: string }): unknown {
  if (typeof value !== 'number' || Number.isSafeInteger(value) || context?.source === undefined) return value;
  return !Number.isFinite(value) || /^-?\d+(\.0+)?$/.test(context.source) ? context.source : value;
}

const significantDigits = (number: string) => number.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');

function keepFractions(key: string, value: unknown, context?: { source?: string }): unknown {
  const source = typeof value === 'number' ? context?.source : undefined;
  if (source && significantDigits(source) !== significantDigits(String(value))) return source;
  return keepDigits(key, value, context);
}

function parse(text: string, maxDepth: number, reviver: typeof keepDigits | undefined): unknown {
  refuseDeepNesting(text, maxDepth);
  try {
    return JSON.parse(text, reviver);
  } catch (error) {
    throw new BodyError(`The JSON is not valid: ${(error as SyntaxError).message}`);
  }
}

// A reviver makes parsing several times slower, so it is used only where a number could need it.

export const parseJson = (text: string, maxDepth: number): unknown =>
  parse(text, maxDepth, /\d{16}|\d[eE]\+?\d{3}/.test(text) ? keepDigits : undefined);

/** Like `parseJson`, and a fraction with more digits than a double holds becomes text too. */
export const parseExactJson = (text: string, maxDepth: number): unknown =>
  parse(text, maxDepth, /[\d.]{16}|\d[eE][+-]?\d{3}/.test(text) ? keepFractions : undefined);

import { messageOf } from '../errors.ts';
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
  return !Number.isFinite(value) || /^-?\d+$/.test(context.source) ? context.source : value;
}

export function parseJson(text: string, maxDepth: number): unknown {
  refuseDeepNesting(text, maxDepth);
  try {
    // A reviver makes parsing several times slower, so it is used only where a number could need it.
    return /\d{16}|\d[eE]\+?\d{3}/.test(text) ? JSON.parse(text, keepDigits) : JSON.parse(text);
  } catch (error) {
    throw new BodyError(`The JSON is not valid: ${messageOf(error)}`);
  }
}

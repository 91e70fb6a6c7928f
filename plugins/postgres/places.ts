import type { Token } from './tokens.ts';

/** What is known of where a parameter stands, which limits the types that it may be given. */
export interface Place {
  /** Its value may end up in a column. */
  isStored: boolean;
  mayBeJsonKey: boolean;
}

const WRITES = /^(insert|update|merge|call)$/i;
const OPENS_CONDITION = /^(where|having|when|returning)$/i;
const OPENS_VALUES = /^(values|set|select|then|else)$/i;

/** The place of each token that holds templates, in order. */
export function placesOf(tokens: Token[]): Place[] {
  const written = tokens.filter(({ kind }) => kind !== 'space');
  const writes = written.some(({ text }) => WRITES.test(text));
  /** For each open parenthesis, whether what is being written there may be stored. */
  const storing = [writes];
  const places: Place[] = [];
  for (const [index, { text, values }] of written.entries()) {
    const depth = storing.length - 1;
    if (text === '(') storing.push(storing[depth] ?? writes);
    else if (text === ')' && depth > 0) storing.pop();
    else if (OPENS_CONDITION.test(text)) storing[depth] = false;
    else if (OPENS_VALUES.test(text)) storing[depth] = storing[depth - 1] ?? writes;
    if (values.length === 0) continue;
    const before = written.slice(Math.max(0, index - 3), index).map((token) => token.text);
    places.push({ isStored: storing.at(-1) ?? writes, mayBeJsonKey: /(->>?|-)$/.test(before.join('')) });
  }
  return places;
}

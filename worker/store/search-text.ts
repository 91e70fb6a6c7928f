import { limits } from '../workflow/limits.ts';

/** Ids, names and addresses are shorter than this. They go first, so that prose cannot crowd them out. */
const SHORT_VALUE = 100;
/** A payload may have a million parts, and this is worked out for every run. */
const MOST_PARTS = 2000;

export const onOneLine = (text: string) => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();

/** The form in which texts are compared. Going through capitals makes "ß" equal "ss", and "ς" is the last "σ" of a word. */
export const foldForSearch = (text: string) =>
  onOneLine(text.toWellFormed().toUpperCase().toLowerCase().replaceAll('ς', 'σ').normalize('NFC'));

/** The texts and numbers in a value, those nearest its top first. */
function valuesIn(payload: unknown): Set<string> {
  const values = new Set<string>();
  const parts = [payload];
  for (const part of parts) {
    if (typeof part === 'string' || typeof part === 'number')
      values.add(String(part).slice(0, limits.searchCharacters));
    else if (typeof part === 'object' && part !== null) {
      const children: unknown[] = Array.isArray(part) ? part : Object.values(part);
      // No list takes all the room that is left, which the items inside it and the fields after it need too.
      parts.push(...children.slice(0, Math.ceil((MOST_PARTS - parts.length) / 2)));
    }
  }
  return values;
}

/** What a run is found by. Each value has a line of its own, so that no search matches across two. */
export function searchTextOf(title: string, payload: unknown): string {
  const values = [...valuesIn(payload)];
  const short = values.filter((value) => value.length <= SHORT_VALUE);
  const long = values.filter((value) => value.length > SHORT_VALUE);
  let text = foldForSearch(title);
  for (const value of [...short, ...long]) {
    if (text.length >= limits.searchCharacters) break;
    text += `\n${foldForSearch(value)}`;
  }
  return text.slice(0, limits.searchCharacters).toWellFormed();
}

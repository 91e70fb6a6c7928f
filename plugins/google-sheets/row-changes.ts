import { createHash } from 'node:crypto';

// A sheet's rows have no ids, and their numbers move. So each poll compares hashes with those of the poll before.

const HASH_LENGTH = 8;
const MARK_LENGTH = 2 * HASH_LENGTH;

const hashOf = (text: string) => createHash('sha256').update(text).digest('base64url').slice(0, HASH_LENGTH);

/** A hash of the row's key, and then one of its content. */
export const markOf = (key: string, content: string) => hashOf(key) + hashOf(content);

export const splitMarks = (joined: string) =>
  Array.from({ length: joined.length / MARK_LENGTH }, (_, index) =>
    joined.slice(index * MARK_LENGTH, (index + 1) * MARK_LENGTH),
  );

const keyOf = (mark: string) => mark.slice(0, HASH_LENGTH);

/** Counts texts, and gives each out as often as it was put in. */
class Bag {
  readonly #counts = new Map<string, number>();

  constructor(texts: string[]) {
    for (const text of texts) this.#counts.set(text, (this.#counts.get(text) ?? 0) + 1);
  }

  take(text: string): boolean {
    const count = this.#counts.get(text) ?? 0;
    if (count > 0) this.#counts.set(text, count - 1);
    return count > 0;
  }
}

/**
 * Says of each row whether it is the same, changed or new. Equal rows are paired first, wherever they have moved.
 * Of the others, a row is changed if one with its key has gone.
 */
export function compareRows(before: string[], now: string[]): ('same' | 'changed' | 'new')[] {
  const [old, current] = [new Bag(before), new Bag(now)];
  const goneKeys = new Bag(before.filter((mark) => !current.take(mark)).map(keyOf));
  return now.map((mark) => {
    if (old.take(mark)) return 'same';
    return goneKeys.take(keyOf(mark)) ? 'changed' : 'new';
  });
}

import { Buffer } from 'node:buffer';
import { isObject } from '../../workflow/json.ts';

const MASK = '[secret]';
/** Anything shorter would match ordinary text, and the masks would spell it out. */
const SHORTEST_SECRET = 4;

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** The forms in which a service may echo a secret. */
function spellingsOf(secret: string): string[] {
  const escaped = JSON.stringify(secret).slice(1, -1);
  const inQuery = new URLSearchParams({ secret }).toString().slice('secret='.length);
  const base64 = Buffer.from(secret).toString('base64').replace(/=+$/, '');
  return [secret, escaped, escaped.replaceAll('/', '\\/'), encodeURIComponent(secret.toWellFormed()), inQuery, base64];
}

/** Replaces secrets by value, wherever they turn up. */
export class Masker {
  #spellings: string[] = [];

  /** Every string in `value` is a secret. */
  add(value: unknown): void {
    const added = stringsIn(value).flatMap((secret) => (secret.length < SHORTEST_SECRET ? [] : spellingsOf(secret)));
    this.#spellings = [...new Set([...this.#spellings, ...added])].sort((a, b) => b.length - a.length);
  }

  text(text: string): string {
    return this.#spellings.reduce((masked, spelling) => masked.replaceAll(spelling, MASK), text);
  }

  value(value: unknown): unknown {
    if (this.#spellings.length === 0) return value;
    if (typeof value === 'string') return this.text(value);
    if (Array.isArray(value)) return value.map((item) => this.value(item));
    if (!isObject(value) || value instanceof Date) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [this.text(key), this.value(item)]));
  }
}

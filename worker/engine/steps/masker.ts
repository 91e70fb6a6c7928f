import { LONGEST_SPELLING, secretPattern, stringsIn } from '../../../plugins/_sdk/secrets.ts';
import { isObject } from '../../workflow/json.ts';

export const MASK = '[secret]';

/** Replaces secrets by value, wherever they turn up. */
export class Masker {
  #secrets: string[] = [];
  #pattern?: RegExp;

  /** Every string in `value` is a secret. */
  add(value: unknown): void {
    this.#secrets = [...this.#secrets, ...stringsIn(value)];
    this.#pattern = secretPattern(this.#secrets);
  }

  /** No match is longer than this, even of a secret in base64. */
  get longestMatch(): number {
    return 2 * LONGEST_SPELLING * Math.max(0, ...this.#secrets.map((secret) => secret.length));
  }

  /** The secrets in `text` that start at `from` or later. */
  find(text: string, from: number): Iterable<RegExpExecArray> {
    if (!this.#pattern) return [];
    const pattern = new RegExp(this.#pattern);
    pattern.lastIndex = from;
    return text.matchAll(pattern);
  }

  text(text: string): string {
    return this.#pattern ? text.replace(this.#pattern, MASK) : text;
  }

  value(value: unknown): unknown {
    if (!this.#pattern) return value;
    if (typeof value === 'string') return this.text(value);
    if (typeof value === 'number') return this.text(String(value)) === MASK ? MASK : value;
    if (Array.isArray(value)) return value.map((item) => this.value(item));
    if (!isObject(value)) return value;
    // What is stored of a URL or a date is its JSON, which its own keys do not show.
    if (typeof value.toJSON === 'function') return this.value(value.toJSON());
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [this.text(key), this.value(item)]));
  }
}

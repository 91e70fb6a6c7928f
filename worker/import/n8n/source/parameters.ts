import { formatPath, isObject, valueAt } from '../../../workflow/json.ts';
import { Unconvertible } from './unconvertible.ts';

type Path = (string | number)[];

export const isExpression = (value: unknown): boolean =>
  typeof value === 'string' && value.startsWith('=') && value.includes('{{');

/** A resource locator's value, or any other parameter as it is. */
export const unwrapLocator = (value: unknown) => (isObject(value) && value.__rl ? value.value : value);

const isBlank = (value: unknown) => value === undefined || value === null || value === '' || value === '=';

/**
 * A node's parameters, which remember what was read, so that none is lost in silence.
 * Names are dotted paths. A file leaves out what is at its default, so every reader takes that default.
 */
export class Parameters {
  readonly #root: unknown;
  readonly #at: Path;
  readonly #read: Set<string>;

  constructor(root: unknown, at: Path = [], read = new Set<string>()) {
    this.#root = root;
    this.#at = at;
    this.#read = read;
  }

  /** Whether it has a value. This does not count as reading it. */
  has(name: string): boolean {
    return !isBlank(unwrapLocator(valueAt(this.#root, this.#pathOf(name))));
  }

  /** As it is written, which may be an expression or a resource locator. Hand it to `item.value`. */
  raw(name: string, fallback?: unknown): unknown {
    const path = this.#pathOf(name);
    this.#read.add(JSON.stringify(path));
    return valueAt(this.#root, path) ?? fallback;
  }

  /** For parameters that are known to have no effect on a run. */
  ignore(...names: string[]): void {
    for (const name of names) this.raw(name);
  }

  /** A value that decides which steps are drawn, so it cannot be an expression. */
  fixed(name: string, fallback?: unknown): unknown {
    const value = unwrapLocator(this.raw(name, fallback));
    if (isExpression(value))
      throw new Unconvertible(`"${this.#nameOf(name)}" is an expression, and has to be fixed here`);
    if (value === '=') return fallback;
    return typeof value === 'string' ? value.replace(/^=/, '') : value;
  }

  text(name: string, fallback = ''): string {
    const value = this.fixed(name, fallback);
    if (typeof value === 'object') throw new Unconvertible(`"${this.#nameOf(name)}" is not text`);
    return String(value);
  }

  number(name: string, fallback: number): number {
    const value = Number(this.text(name, String(fallback)) || fallback);
    if (!Number.isFinite(value)) throw new Unconvertible(`"${this.#nameOf(name)}" is not a number`);
    return value;
  }

  flag(name: string, fallback = false): boolean {
    const value = this.fixed(name, fallback);
    return Boolean(value) && value !== 'false';
  }

  /** One of the values that the converter handles. The first is the default. */
  choice<const Option extends string>(name: string, options: readonly [Option, ...Option[]]): Option {
    const value = this.text(name, options[0]);
    const option = options.find((candidate) => candidate === value);
    if (option === undefined)
      throw new Unconvertible(`"${this.#nameOf(name)}" is "${value}", which has no counterpart here`);
    return option;
  }

  /** The names in text such as `id, user.name`. */
  names(name: string): string[] {
    return this.text(name)
      .split(',')
      .flatMap((part) => part.trim() || []);
  }

  /** The rows of a list of parameters. */
  rows(name: string): Parameters[] {
    const path = this.#pathOf(name);
    const rows = valueAt(this.#root, path);
    return Array.isArray(rows) ? rows.map((_, index) => new Parameters(this.#root, [...path, index], this.#read)) : [];
  }

  within(name: string): Parameters {
    return new Parameters(this.#root, this.#pathOf(name), this.#read);
  }

  /** The parameters that have a value and were never read. */
  unread(path = this.#at): string[] {
    const value = valueAt(this.#root, path);
    if (this.#read.has(JSON.stringify(path)) || isBlank(unwrapLocator(value))) return [];
    if (Array.isArray(value)) return value.flatMap((_, index) => this.unread([...path, index]));
    if (!isObject(value) || value.__rl) return [formatPath(path)];
    return Object.keys(value).flatMap((key) => this.unread([...path, key]));
  }

  #pathOf(name: string): Path {
    return [...this.#at, ...name.split('.')];
  }

  #nameOf(name: string): string {
    return formatPath(this.#pathOf(name));
  }
}

import { Unconvertible } from '../source/unconvertible.ts';
import type { Value } from '../syntax/code.ts';

/** One of n8n's own objects, such as `$('X')` or a Luxon time. What is read of it is worked out during the import. */
export class Builtin {
  readonly name: string;
  readonly #parts: BuiltinParts;

  constructor(name: string, parts: BuiltinParts) {
    this.name = name;
    this.#parts = parts;
  }

  /** Whether it stands for a value that has keys and methods of its own besides. */
  get isPlain(): boolean {
    return this.#parts.isPlain === true;
  }

  /** For a time: its milliseconds, by which JavaScript compares and subtracts it. */
  get number(): Value {
    return this.#parts.number?.();
  }

  get value(): Value {
    if (!this.#parts.value) throw new Unconvertible(`${this.name} is used as a whole, which has no counterpart here`);
    return this.#parts.value();
  }

  key(name: string): (() => Term) | undefined {
    const { keys = {}, anyKey } = this.#parts;
    return Object.hasOwn(keys, name) ? keys[name] : anyKey && (() => anyKey(name));
  }

  method(name: string): Method | undefined {
    const { methods = {} } = this.#parts;
    return Object.hasOwn(methods, name) ? methods[name] : undefined;
  }

  call(values: Term[]): Term {
    if (!this.#parts.call) throw new Unconvertible(`${this.name} is called, and is no function`);
    return this.#parts.call(...values);
  }
}

export type Term = Value | Builtin;
export type Method = (...values: Term[]) => Term;

interface BuiltinParts {
  value?(): Value;
  number?(): Value;
  isPlain?: boolean;
  keys?: Record<string, () => Term>;
  anyKey?(name: string): Term;
  methods?: Record<string, Method>;
  call?: Method;
}

export const toValue = (term: Term): Value => (term instanceof Builtin ? term.value : term);

export function fixedText(term: Term, what: string): string {
  if (typeof term !== 'string') throw new Unconvertible(`${what} has to be written out`);
  return term;
}

import { KNOWN_GLOBALS } from '../../workflow/template/globals.ts';

const KEYWORDS = `abstract any arguments as async await boolean break case catch class const continue debugger declare
  default delete do else enum eval export extends false finally for from function if implements import in instanceof
  interface let module namespace never new null number of package private protected public require return satisfies
  static string super switch this throw true try type typeof undefined unknown using var void while with yield
  console process exports fetch`.split(/\s+/);

const LONGEST_NAME = 40;

/** The ASCII words of a text, with accents taken off. Every tool and file system reads those alike. */
export function wordsOf(text: string): string[] {
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '');
  const words = plain.replace(/([a-z\d])([A-Z])/g, '$1 $2').match(/[A-Za-z\d]+/g) ?? [];
  let length = 0;
  return words
    .map((word) => word.toLowerCase().slice(0, LONGEST_NAME - 1))
    .filter((word) => {
      length += word.length + 1;
      return length <= LONGEST_NAME;
    });
}

export const capitalize = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

/** A camel-case name from the first of these texts that has any words. */
export function camelCase(...texts: string[]): string {
  const [first = 'value', ...rest] = texts.map(wordsOf).find((words) => words.length > 0) ?? [];
  return [/^\d/.test(first) ? `_${first}` : first, ...rest.map(capitalize)].join('');
}

/** Windows refuses these as the names of files. */
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/;

export function fileName(text: string, fallback: string): string {
  const name = wordsOf(text).join('-') || fallback;
  return DEVICE.test(name) ? `${name}-${fallback}` : name;
}

/** Hands out names that differ from each other. */
export class Names {
  readonly #taken: Set<string>;

  constructor(reserved: Iterable<string> = []) {
    this.#taken = new Set(reserved);
  }

  static forCode(reserved: Iterable<string>): Names {
    return new Names([...KEYWORDS, ...KNOWN_GLOBALS, ...reserved]);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  /** The first of the wishes that is free, or else the last with a number. */
  take(...wishes: string[]): string {
    let name = wishes.find((wish) => !this.has(wish));
    for (let number = 2; name === undefined; number++) {
      const numbered = `${wishes.at(-1)}${number}`;
      if (!this.has(numbered)) name = numbered;
    }
    this.#taken.add(name);
    return name;
  }
}

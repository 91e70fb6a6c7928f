import { cannotRead } from './draft.ts';

// Written here because the lexers on npm lack either $'…', which browsers copy, or a way to tell $NAME from '$NAME'.

/** Stands on both sides of a shell variable's name in a word. It is a noncharacter, which no text should hold. */
export const VARIABLE_MARK = '\ufdd0';

const VARIABLE = /\$(?:env:)?(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)[^}]{0,200}\})/y;
const COMMAND_OUTPUT = /\$\([^)]{0,1000}\)/y;
const CONTINUATION = /[\\`^][ \t]*\n/y;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v', a: '\x07', e: '\x1b' };

/** Escaped bytes are UTF-8 if they can be, and otherwise Latin-1, as which browsers write "é". */
function decodeByteEscapes(escapes: string): string {
  const bytes = escapes
    .split('\\')
    .slice(1)
    .map((code) => (code.startsWith('x') ? Number.parseInt(code.slice(1), 16) : Number.parseInt(code, 8)));
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(Uint8Array.from(bytes));
  } catch {
    return bytes.map((byte) => String.fromCharCode(byte)).join('');
  }
}

/** The inside of $'…'. */
const decodeEscapes = (text: string) =>
  text.replace(/((?:\\x[\da-fA-F]{1,2}|\\[0-7]{1,3})+)|\\u([\da-fA-F]{4})|\\(.)/gs, (whole, bytes, unit, other) => {
    if (bytes) return decodeByteEscapes(bytes);
    if (unit) return String.fromCharCode(Number.parseInt(unit, 16));
    return ESCAPES[other] ?? (/['"\\?]/.test(other) ? other : whole);
  });

class PosixLexer {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** The words of the first command. A pipe, a redirection or a further command ends it. */
  words(): string[] {
    const words: string[] = [];
    for (;;) {
      while (this.#take(CONTINUATION) || this.#take(/\s+|\\(?= +-)|#.*/y));
      if (this.#at >= this.#text.length || this.#take(/[|;&]|\d?>/y)) return words;
      if (this.#take(/<</y)) throw cannotRead('A here-document cannot be read. Put the body in quotes after -d');
      words.push(this.#word());
    }
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #word(): string {
    let word = '';
    // An & inside a word is taken as part of it, since people leave addresses unquoted.
    while (/[^\s|;]/.test(this.#text[this.#at] ?? ' ')) if (!this.#take(CONTINUATION)) word += this.#piece();
    return word;
  }

  #piece(): string {
    if (this.#take(/\$'/y)) return decodeEscapes(this.#upToQuote(/\\.|[^'\\]+/sy, /'/y));
    if (this.#take(/'/y)) return this.#upToQuote(/[^']+/y, /'/y);
    if (this.#take(/"/y)) return this.#doubleQuoted();
    return this.#take(/\\(.)/sy)?.[1] ?? this.#variableOrText(/[^\s|;'"\\$`^]+|./sy);
  }

  #upToQuote(inside: RegExp, quote: RegExp): string {
    let text = '';
    while (!this.#take(quote)) text += this.#required(inside);
    return text;
  }

  #doubleQuoted(): string {
    let text = '';
    while (!this.#take(/"/y)) {
      const escaped = this.#take(/\\([$`"\\\n])/y)?.[1];
      text += escaped === undefined ? this.#variableOrText(/[^"\\$]+|./sy) : escaped.replace('\n', '');
    }
    return text;
  }

  #variableOrText(text: RegExp): string {
    const [found, bare, braced] = this.#take(VARIABLE) ?? this.#take(COMMAND_OUTPUT) ?? [];
    return found ? VARIABLE_MARK + (bare ?? braced ?? 'COMMAND_OUTPUT') + VARIABLE_MARK : this.#required(text);
  }

  #required(pattern: RegExp): string {
    const match = this.#take(pattern);
    if (!match) throw cannotRead('A quote in the command is never closed. Copy all of it');
    return match[0];
  }
}

/** Browsers on Windows copy for cmd.exe, which takes away each ^ before curl reads the double quotes. */
function cmdWords(command: string): string[] {
  const unescaped = command
    .replace(/\^\n\n/g, '\n')
    .replace(/\^\n/g, '')
    .replace(/\^(.)/g, '$1');
  const words = unescaped.match(/(?:"(?:\\.|[^"\\])*"|[^\s"])+/gs) ?? [];
  const end = words.findIndex((word) => /^[&|]/.test(word));
  return words.slice(0, end < 0 ? undefined : end).map((word) => word.replace(/\\(["\\])|"/g, '$1'));
}

/** Undoes what chats, blogs and terminals do to a command. */
function tidy(pasted: string): string {
  const text = pasted
    .replaceAll(VARIABLE_MARK, '')
    .replace(/\r\n?/g, '\n')
    .trim()
    .replace(/^```.*\n|\n```$/g, '')
    .replace(/^(\s*#.*\n)*\s*[$%>]?\s*/, '');
  // Curly quotes are taken for the command's own only if its first quote is one.
  const isCurly = /^[^'"]*[‘“]/.test(text);
  return isCurly ? text.replace(/[‘’]/g, "'").replace(/[“”]/g, '"') : text;
}

/** Splits a pasted command into its words, as bash or cmd.exe would, and runs nothing. */
export function shellWords(pasted: string): string[] {
  const command = tidy(pasted);
  return /\s\^"/.test(command) ? cmdWords(command) : new PosixLexer(command).words();
}

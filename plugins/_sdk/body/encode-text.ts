import { BodyError } from './errors.ts';
import { charsetOf, mediaTypeOf } from './text.ts';

const NON_ASCII = /\P{ASCII}/u;
const TWO_BYTE_ENCODINGS = /^(shift_jis|euc-jp|euc-kr|gbk|gb18030|big5)$/;

const tables = new Map<string, Map<string, number[]>>();

/** The bytes of each character above ASCII. Runtimes only decode these encodings, so the table is made by decoding. */
function tableOf(encoding: string): Map<string, number[]> {
  const known = tables.get(encoding);
  if (known) return known;
  const table = new Map<string, number[]>();
  const decoder = new TextDecoder(encoding);
  function learn(...bytes: number[]) {
    const character = decoder.decode(Uint8Array.from(bytes));
    if (/^[^\p{ASCII}\ufffd]$/u.test(character) && !table.has(character)) table.set(character, bytes);
  }
  for (let first = 0x80; first <= 0xff; first++) {
    learn(first);
    if (TWO_BYTE_ENCODINGS.test(encoding)) for (let second = 0x40; second <= 0xfe; second++) learn(first, second);
  }
  tables.set(encoding, table);
  return table;
}

function encodingNamed(charset: string): string | undefined {
  try {
    return new TextDecoder(charset).encoding;
  } catch {
    return undefined;
  }
}

/** Decoders take ASCII and Latin-1 for Windows-1252, whose other letters a strict receiver would misread. */
function highestCodePoint(charset: string): number {
  if (/ascii/i.test(charset)) return 0x7f;
  return /^(iso[-_]?8859-?1|latin-?1)$/i.test(charset) ? 0xff : Number.POSITIVE_INFINITY;
}

function encodeUtf16(text: string, isLittleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++) view.setUint16(index * 2, text.charCodeAt(index), isLittleEndian);
  return new Uint8Array(view.buffer);
}

/** Text as the bytes of a charset. A character that the charset lacks is refused, and never replaced. */
function encodeText(text: string, charset: string): Uint8Array {
  const encoding = encodingNamed(charset);
  if (encoding?.startsWith('utf-16')) {
    const needsMark = !/[bl]e$/i.test(charset) && !text.startsWith('\ufeff');
    return encodeUtf16(needsMark ? `\ufeff${text}` : text, encoding === 'utf-16le');
  }
  if (!encoding) throw new BodyError(`Text cannot be written in the charset "${charset}". Use UTF-8`);
  const table = tableOf(encoding);
  const highest = highestCodePoint(charset);
  const bytes = new Uint8Array(text.length * 2);
  let length = 0;
  for (const character of text.normalize('NFC')) {
    const point = character.codePointAt(0) ?? 0;
    const spelled = point < 0x80 ? [point] : point <= highest && table.get(character);
    if (!spelled) throw new BodyError(`"${character}" cannot be written in the charset ${charset}. Use UTF-8`);
    bytes.set(spelled, length);
    length += spelled.length;
  }
  return bytes.subarray(0, length);
}

/** A form is ASCII, and its charset is that of the escaped bytes. */
function recodeForm(form: string, charset: string): string {
  const escapeAll = (text: string) =>
    Array.from(encodeText(text, charset), (byte) => `%${byte.toString(16).padStart(2, '0').toUpperCase()}`).join('');
  return form.replace(/(%[89a-f][0-9a-f])+|\P{ASCII}+/giu, (run) => {
    if (NON_ASCII.test(run)) return escapeAll(run);
    // Escapes that are not UTF-8 were written in the charset already.
    const text = new URLSearchParams(`text=${run}`).get('text') ?? '';
    return text.includes('\ufffd') ? run : escapeAll(text);
  });
}

/** An XML declaration names the charset when the Content-Type does not. UTF-16 there is seldom meant. */
function declaredInXml(text: string): string | undefined {
  const charset = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w:.-]+)/.exec(text)?.[1];
  return /^utf-?16/i.test(charset ?? '') ? undefined : charset;
}

/** A body of text in the charset that its Content-Type names. It stays text where that is UTF-8. */
export function inCharsetOf(contentType: string | null | undefined, text: string): string | Uint8Array {
  const charset = charsetOf(contentType) ?? declaredInXml(text);
  if (!charset || /^utf-?8/i.test(charset)) return text;
  const isWide = /^(utf-?(16|32)|ucs|unicode$)/i.test(charset);
  if (mediaTypeOf(contentType) === 'application/x-www-form-urlencoded')
    return isWide ? text : recodeForm(text, charset);
  return isWide || NON_ASCII.test(text) ? encodeText(text, charset) : text;
}

import { headerText } from '../_sdk/index.ts';

const ENCODED_NAME = /filename\*\s*=\s*"?([\w-]*)'[^']*'([^;\s"]+)/i;
const PLAIN_NAME = /filename\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]+))/i;
const LOST_LETTER = '\ufffd';

function decodeBytes(bytes: Uint8Array, charset: string): string {
  try {
    return new TextDecoder(charset, { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    // Older servers escape the bytes of Latin-1, and seldom say so.
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

function percentDecode(text: string, charset = 'utf-8'): string {
  // A run of ASCII is decoded as one, since in Shift_JIS an escaped byte can pair with a plain one.
  return text.replace(/[ -~]+/g, (run) => {
    const binary = run.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return decodeBytes(bytes, charset);
  });
}

function nameInHeader(disposition: string): string | undefined {
  const [, charset, encoded] = ENCODED_NAME.exec(disposition) ?? [];
  if (encoded) return percentDecode(encoded, charset || undefined);
  const [, inQuotes, bare] = PLAIN_NAME.exec(disposition) ?? [];
  const name = inQuotes?.replace(/\\(["\\])/g, '$1') ?? bare?.trim();
  // Browsers read escapes here too. Only those of other letters are taken, so that "50%25.pdf" stays as it is.
  return name && /%[c-f][0-9a-f]%[89ab][0-9a-f]/i.test(name) ? percentDecode(name) : name;
}

const lastSegment = (path: string) => path.split(/[/\\]/).pop() ?? '';
const asciiPart = (name: string) => name.replace(/\P{ASCII}/gu, '');

/** What a download is called: by its Content-Disposition, else by its address. */
export function fileNameOf({ headers, url }: Response, requested: string): string {
  const fromUrl = lastSegment(percentDecode(URL.parse(url || requested, 'http://host')?.pathname ?? ''));
  const given = nameInHeader(headerText(headers.get('content-disposition') ?? ''));
  if (given === undefined) return fromUrl || 'download';
  const name = lastSegment(given);
  // workerd replaces a header's bytes that are not UTF-8 before any code sees them. The address may have the letters.
  if (name.includes(LOST_LETTER) && asciiPart(name) === asciiPart(fromUrl) && fromUrl !== asciiPart(fromUrl))
    return fromUrl;
  return name || 'download';
}

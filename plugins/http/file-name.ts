import { decodeName, encodedNameIn, headerText } from '../_sdk/index.ts';

const PLAIN_NAME = /filename\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]+))/i;
const LOST_LETTER = '\ufffd';

function nameInHeader(disposition: string): string | undefined {
  const encoded = encodedNameIn(disposition);
  if (encoded) return encoded;
  const [, inQuotes, bare] = PLAIN_NAME.exec(disposition) ?? [];
  const name = inQuotes?.replace(/\\(["\\])/g, '$1') ?? bare?.trim();
  // Browsers read escapes here too. Only those of other letters are taken, so that "50%25.pdf" stays as it is.
  return name && /%[c-f][0-9a-f]%[89ab][0-9a-f]/i.test(name) ? decodeName(name) : name;
}

const lastSegment = (path: string) => path.split(/[/\\]/).pop() ?? '';
const asciiPart = (name: string) => name.replace(/\P{ASCII}/gu, '');

/** What a download is called: by its Content-Disposition, else by its address. */
export function fileNameOf({ headers, url }: Response, requested: string): string {
  const fromUrl = lastSegment(decodeName(URL.parse(url || requested, 'http://host')?.pathname ?? ''));
  const given = nameInHeader(headerText(headers.get('content-disposition') ?? ''));
  if (given === undefined) return fromUrl || 'download';
  const name = lastSegment(given);
  // workerd replaces a header's bytes that are not UTF-8 before any code sees them. The address may have the letters.
  if (name.includes(LOST_LETTER) && asciiPart(name) === asciiPart(fromUrl) && fromUrl !== asciiPart(fromUrl))
    return fromUrl;
  return name || 'download';
}

import { BodyError } from './errors.ts';

export const mediaTypeOf = (contentType: string | null | undefined) =>
  (contentType?.split(';')[0] ?? '').trim().toLowerCase();
export const charsetOf = (contentType: string | null | undefined) =>
  /;\s*charset\s*=\s*["']?([\w:.-]+)/i.exec(contentType ?? '')?.[1];

export const isJsonType = (mediaType: string) => /[/+]json$/.test(mediaType);
/** Spreadsheets save these in a code page that nothing declares. As a file, data/parse-csv can tell which. */
export const isCsvType = (mediaType: string) => /[/+](csv|tab-separated-values)$/.test(mediaType);
export const isTextType = (mediaType: string) =>
  mediaType.startsWith('text/') ||
  /[/+](json|xml|yaml|x-ndjson|javascript|graphql|csv|x-www-form-urlencoded)$/.test(mediaType);

/** The encoding that the bytes themselves show: by a byte-order mark, or by UTF-16's zero bytes beside ASCII. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe && third === 0 && fourth === 0) || (first === 0 && second === 0))
    return 'utf-32';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (bytes.length < 2 || bytes.length % 2 === 1) return undefined;
  if (second === 0) return 'utf-16le';
  return first === 0 ? 'utf-16be' : undefined;
}

/** The encoding that an XML declaration names, or an HTML page's `<meta>`. */
export function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 1024));
  const declaration =
    /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(start) ??
    (/^\s*<(!doctype html|html|head|meta)/i.test(start)
      ? /<meta[^>]*charset\s*=\s*["']?([\w.:-]+)/i.exec(start)
      : null);
  const encoding = declaration?.[1];
  // If this could be read as ASCII, it is not UTF-16, whatever it says. .NET writes that of any string.
  return encoding && !/^utf-?16/i.test(encoding) ? encoding : undefined;
}

/** Decodes by the bytes' own mark, else by `charset`, else as UTF-8. It never guesses a code page or drops a character. */
export function decodeText(bytes: Uint8Array, charset?: string): string {
  const encoding = markedEncoding(bytes) ?? charset ?? 'utf-8';
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: false });
  } catch {
    throw new BodyError(`The charset "${encoding}" is not supported. Use UTF-8`);
  }
  try {
    return decoder.decode(bytes);
  } catch {
    throw new BodyError(
      `The text is not valid ${encoding.toUpperCase()}. Save it as UTF-8, or name its charset, as in "; charset=windows-1252"`,
    );
  }
}

import { brotliDecompressSync, inflateRawSync, unzipSync } from 'node:zlib';
import { declaredEncoding, isCsvType } from '../../../plugins/_sdk/body/text.ts';
import {
  BodyError,
  charsetOf,
  decodeText,
  type Files,
  isJsonType,
  isTextType,
  mediaTypeOf,
  parseJson,
} from '../../../plugins/_sdk/index.ts';
import { formatBytes, limits } from '../../workflow/limits.ts';
import { fileNameOf, parseMultipart } from './multipart.ts';
import { encodingOf, type RawBody } from './raw.ts';
import { parseUrlEncoded } from './urlencoded.ts';

const FORM_TYPE = 'application/x-www-form-urlencoded';

const isXmlType = (mediaType: string) => /[/+]xml$/.test(mediaType);
const parseXml = async (text: string) =>
  (await import('../../../plugins/_sdk/xml.ts')).parseXml(text, limits.valueDepth);

function decompress(bytes: Uint8Array, encoding: string): Uint8Array {
  const options = { maxOutputLength: limits.valueBytes };
  if (!/^(gzip|x-gzip|deflate|br)$/.test(encoding)) {
    throw new BodyError(`The Content-Encoding "${encoding}" is not supported. Use gzip, deflate or br`);
  }
  try {
    if (encoding === 'br') return brotliDecompressSync(bytes, options);
    // "deflate" should have zlib's header, whose first byte ends in 8, but some senders leave it out.
    return encoding === 'deflate' && (bytes[0] ?? 0) % 16 !== 8
      ? inflateRawSync(bytes, options)
      : unzipSync(bytes, options);
  } catch (error) {
    if (!(error instanceof RangeError)) throw new BodyError(`The body is not valid ${encoding}`);
    throw new BodyError(`Unpacked, the body is over the limit of ${formatBytes(limits.valueBytes)}`, {
      tooLarge: true,
    });
  }
}

function jsonOr<Fallback>(text: string, fallback: () => Fallback): unknown {
  try {
    return /^\s*[{[]/.test(text) ? parseJson(text, limits.valueDepth) : fallback();
  } catch (error) {
    // Text that opens like a JSON object is broken JSON, and its sender should hear so.
    if (/^\s*(\{\s*"|\[\s*[[{])/.test(text)) throw error;
    return fallback();
  }
}

function parseText(text: string, mediaType: string, charset?: string): unknown {
  const isStructured = isJsonType(mediaType) || isXmlType(mediaType) || mediaType === FORM_TYPE;
  if (isStructured && text.trim() === '') return null;
  if (isJsonType(mediaType)) return parseJson(text, limits.valueDepth);
  if (isXmlType(mediaType)) return parseXml(text);
  if (mediaType !== FORM_TYPE && mediaType !== '') return text;
  // curl calls every body a form unless it is told otherwise, and other clients name no type at all.
  if (/^\s*<\?xml\s/.test(text) || (mediaType === FORM_TYPE && /^\s*<[A-Za-z]/.test(text))) return parseXml(text);
  return jsonOr(text, () => (mediaType === FORM_TYPE ? parseUrlEncoded(text, charset) : text));
}

/** Undefined for bytes that are to become a file: a CSV in a code page, or what has no type and is not text. */
function textOf(bytes: Uint8Array, mediaType: string, charset?: string): string | undefined {
  try {
    const text = decodeText(bytes, charset ?? declaredEncoding(bytes));
    return mediaType === '' && text.includes('\0') ? undefined : text;
  } catch (error) {
    if (mediaType === '' || isCsvType(mediaType)) return undefined;
    throw error;
  }
}

/** A delivery's body as a value. What is neither text nor data becomes a file. */
export async function parseBody(raw: RawBody, headers: Headers, createFile: Files['create']): Promise<unknown> {
  if (raw.size === 0) return null;
  const contentType = headers.get('content-type') ?? '';
  const mediaType = mediaTypeOf(contentType);
  const encoding = encodingOf(headers);
  const sent = 'bytes' in raw ? raw.bytes : await raw.open();
  const content = encoding && sent instanceof Uint8Array ? decompress(sent, encoding) : sent;

  if (mediaType === 'multipart/form-data') {
    return parseMultipart(
      content instanceof Uint8Array ? [content].values() : content.values(),
      contentType,
      createFile,
    );
  }
  if (content instanceof Uint8Array && (mediaType === '' || isTextType(mediaType)) && mediaType !== 'image/svg+xml') {
    const charset = charsetOf(contentType);
    const text = textOf(content, mediaType, charset);
    if (text !== undefined) return parseText(text, mediaType, charset);
  }
  const name = fileNameOf(headers.get('content-disposition') ?? '') || 'body';
  return createFile(content, { name, type: contentType || 'application/octet-stream' });
}

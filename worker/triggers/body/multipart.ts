import { isUtf8 } from 'node:buffer';
import {
  BodyError,
  charsetOf,
  decodeText,
  encodedNameIn,
  type Files,
  groupPairs,
  isJsonType,
  mediaTypeOf,
  parseJson,
  readBytes,
} from '../../../plugins/_sdk/index.ts';
import { formatBytes, limits } from '../../workflow/limits.ts';
import { Scanner } from './scanner.ts';
import { streamOf } from './stream.ts';

// The platform's formData() holds every file in memory, and reads all fields as UTF-8.

const HEADER_BYTES = 16 * 1024;

const tooLarge = (message: string) => new BodyError(message, { tooLarge: true });

function parameterOf(header: string, name: string): string | undefined {
  for (const [, key, quoted, plain] of header.matchAll(
    /;\s*([\w*-]+)\s*=\s*(?:"((?:\\"(?!\s*(?:;|$))|[^"])*)"|([^;\s]*))/g,
  )) {
    if (key?.toLowerCase() === name) return quoted?.replaceAll('\\"', '"') ?? plain;
  }
  return undefined;
}

/** Browsers escape quotes and line ends in a name, and nothing else. */
const unescaped = (name: string | undefined) => name?.replace(/%(22|0D|0A)/g, decodeURIComponent);

/** The file name in a Content-Disposition header, without any folders. */
export function fileNameOf(disposition: string): string | undefined {
  const name = encodedNameIn(disposition) ?? unescaped(parameterOf(disposition, 'filename'));
  return name?.split(/[\\/]/).pop();
}

async function collect(chunks: AsyncIterator<Uint8Array>, limit: number, what: string): Promise<Uint8Array> {
  try {
    return await readBytes({ body: streamOf(chunks) }, limit);
  } catch (error) {
    throw error instanceof BodyError && error.tooLarge ? tooLarge(what) : error;
  }
}

async function readHead(scanner: Scanner, lineEnd: string) {
  const bytes = await collect(scanner.until(lineEnd + lineEnd), HEADER_BYTES, "A part's headers are too long");
  // Older clients write a file's name in their own code page.
  const text = new TextDecoder(isUtf8(bytes) ? 'utf-8' : 'windows-1252').decode(bytes);
  const header = (name: string) => new RegExp(`(?:^|\n)${name}:([^\n]*)`, 'i').exec(text)?.[1]?.trim();
  const disposition = header('content-disposition') ?? '';
  const name = unescaped(parameterOf(disposition, 'name'));
  if (name === undefined) throw new BodyError('A part of the multipart body has no name in its Content-Disposition');
  return { name, fileName: fileNameOf(disposition), type: header('content-type') };
}

/** Fields become text, and files are streamed to `createFile`. */
export async function parseMultipart(
  chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>,
  contentType: string,
  createFile: Files['create'],
): Promise<Record<string, unknown>> {
  const boundary = parameterOf(contentType, 'boundary');
  if (!boundary) throw new BodyError('The multipart Content-Type names no boundary. Let the client set that header');
  const scanner = new Scanner(chunks, 'The multipart body ends before its closing boundary');
  await collect(scanner.until(`--${boundary}`), HEADER_BYTES, 'The multipart body does not start with its boundary');
  // A body that was written by hand may have bare line feeds.
  const lineEnd = (await scanner.peek(1)) === '\n' ? '\n' : '\r\n';
  const delimiter = `${lineEnd}--${boundary}`;
  const pairs: [string, unknown][] = [];
  let room = limits.valueBytes;
  let files = 0;

  for (let parts = 1; (await scanner.peek(2)) !== '--'; parts++) {
    if (parts > limits.multipartParts) throw tooLarge(`The body has more than ${limits.multipartParts} parts`);
    const { name, fileName, type } = await readHead(scanner, lineEnd);
    const isEmpty = (await scanner.peek(delimiter.length)) === delimiter;
    const content = scanner.until(delimiter);
    if (fileName === '' && isEmpty) {
      // What a browser sends for a file input with nothing chosen.
      await content.next();
    } else if (fileName !== undefined || mediaTypeOf(type) === 'application/octet-stream') {
      if (++files > limits.filesPerDelivery) throw tooLarge(`The body has more than ${limits.filesPerDelivery} files`);
      const about = { name: fileName || name, type: type || 'application/octet-stream' };
      pairs.push([name, await createFile(streamOf(content), about)]);
    } else {
      const bytes = await collect(content, room, `The fields are over the limit of ${formatBytes(limits.valueBytes)}`);
      room -= bytes.length;
      const text = decodeText(bytes, charsetOf(type) ?? charsetOf(contentType));
      pairs.push([name, isJsonType(mediaTypeOf(type)) && text ? parseJson(text, limits.valueDepth) : text]);
    }
  }
  return groupPairs(pairs);
}

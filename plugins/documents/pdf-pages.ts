import { Buffer } from 'node:buffer';
import { constants, inflateSync } from 'node:zlib';
import { getDocumentProxy } from 'unpdf';
import { ActionError, messageOf } from '../_sdk/index.ts';

const MOST_PAGES = 500;
const MOST_UNPACKED_BYTES = 30 * 2 ** 20;
/** How far before a stream its dictionary is looked for. */
const DICTIONARY_BYTES = 600;
const [CR, LF] = [0x0d, 0x0a];

/** What a stream unpacks to, through any number of layers, or more than `room` when it does not fit. */
function unpackedSize(packed: Uint8Array, room: number): number {
  try {
    const unpacked = inflateSync(packed, { maxOutputLength: room + 1, finishFlush: constants.Z_SYNC_FLUSH });
    if (unpacked.length === 0 || unpacked.length >= room) return unpacked.length;
    return unpacked.length + unpackedSize(unpacked, room - unpacked.length);
  } catch (error) {
    // Any other error says that the stream is not deflated.
    return error instanceof RangeError ? room + 1 : 0;
  }
}

/** The PDF reader unpacks without a bound, so that is tried first. Images are never unpacked for their text. */
function checkUnpackedSize(bytes: Buffer): void {
  let room = MOST_UNPACKED_BYTES;
  for (let start = bytes.indexOf('stream'); start >= 0; ) {
    const lineEnd = bytes[start + 'stream'.length];
    // The word also turns up in names, such as those of fonts.
    if (lineEnd !== CR && lineEnd !== LF) {
      start = bytes.indexOf('stream', start + 1);
      continue;
    }
    const end = bytes.indexOf('endstream', start);
    const before = bytes.toString('latin1', Math.max(0, start - DICTIONARY_BYTES), start);
    const isImage = /\/Subtype\s*\/Image/.test(before.slice(Math.max(0, before.lastIndexOf(' obj'))));
    const content = start + 'stream'.length + (lineEnd === CR ? 2 : 1);
    if (!isImage) room -= unpackedSize(bytes.subarray(content, end < 0 ? undefined : end), room);
    if (room < 0) throw new ActionError('The PDF unpacks to more than the limit of 30 MB, not counting images');
    start = end < 0 ? -1 : bytes.indexOf('stream', end + 'endstream'.length);
  }
}

async function extractPages(bytes: Uint8Array, maxPages: number) {
  // The reader refuses a Buffer, and takes over the memory that it is given.
  const pdf = await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0, stopAtErrors: true });
  try {
    const count = Math.min(pdf.numPages, maxPages);
    if (count > MOST_PAGES)
      throw new ActionError(`The PDF has ${pdf.numPages} pages, and the limit is ${MOST_PAGES}. Set "maxPages"`);
    const pages: string[] = [];
    for (let number = 1; number <= count; number++) {
      const page = await pdf.getPage(number);
      const { items } = await page.getTextContent();
      pages.push(
        items
          .map((item) => ('str' in item ? item.str + (item.hasEOL ? '\n' : '') : ''))
          .join('')
          .trim(),
      );
      page.cleanup();
    }
    return { pages, pageCount: pdf.numPages };
  } finally {
    await pdf.loadingTask.destroy();
  }
}

export async function readPages(bytes: Uint8Array, maxPages = Number.POSITIVE_INFINITY) {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (!buffer.subarray(0, 1024).includes('%PDF-')) throw new ActionError('This file is not a PDF');
  checkUnpackedSize(buffer);
  const result = await extractPages(bytes, maxPages).catch((error) => {
    if (error instanceof ActionError) throw error;
    if (error?.name === 'PasswordException') throw new ActionError('The PDF has a password. Save it without one');
    throw new ActionError(`The PDF is damaged: ${messageOf(error)}`);
  });
  if (result.pages.every((text) => text === ''))
    throw new ActionError('The PDF has no text, so it is probably a scan. A model that takes PDFs can read it');
  return result;
}

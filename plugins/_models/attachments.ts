import type { FilePart, TextPart, UserModelMessage } from 'ai';
import {
  ActionError,
  charsetOf,
  decodeText,
  type FileReference,
  type Files,
  isTextType,
  mediaTypeOf,
} from '../_sdk/index.ts';

/** They are held in memory, and once more as base64. */
const MOST_BYTES = 20 * 1024 * 1024;

const SIGNATURES: [mediaType: string, start: RegExp][] = [
  ['application/pdf', /^%PDF-/],
  ['image/png', /^\x89PNG/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF.{4}WEBP/s],
];

/** What the bytes say that they are. Downloads and uploads are often labelled wrongly, which services refuse. */
export function sniffType(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}

export async function readFiles(files: Files, references: readonly FileReference[]): Promise<Uint8Array[]> {
  const tooLarge = () => new ActionError('A model takes at most 20 MB of files in one call');
  if (references.reduce((total, { size }) => total + size, 0) > MOST_BYTES) throw tooLarge();
  const contents: Uint8Array[] = [];
  for (const file of references)
    contents.push(new Uint8Array(await new Response(await files.open(file)).arrayBuffer()));
  return contents;
}

function toPart({ name, type }: FileReference, data: Uint8Array): TextPart | FilePart {
  const mediaType = sniffType(data);
  if (mediaType) return { type: 'file', data, mediaType, filename: name };
  if (isTextType(mediaTypeOf(type)) || /\.(txt|md|csv|tsv|json)$/i.test(name))
    return { type: 'text', text: `The file ${JSON.stringify(name)}:\n\n${decodeText(data, charsetOf(type))}` };
  throw new ActionError(
    `A model cannot read "${name}", of type ${type}. It reads PDFs, text, and PNG, JPEG, GIF and WebP images`,
  );
}

/** A person's message with its files. */
export async function userMessage(
  text: string,
  references: readonly FileReference[] | undefined,
  files: Files,
): Promise<UserModelMessage> {
  if (!references?.length) return { role: 'user', content: text };
  const contents = await readFiles(files, references);
  const parts = references.map((file, index) => toPart(file, contents[index] as Uint8Array));
  return { role: 'user', content: text ? [...parts, { type: 'text', text }] : parts };
}

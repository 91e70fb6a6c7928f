import { Buffer } from 'node:buffer';
import { type FileContent, type Files, isTextType, mediaTypeOf } from '../../../plugins/_sdk/index.ts';
import { MASK, type Masker } from './masker.ts';

/** A match depends on this many characters before it. */
const LOOKBEHIND = 3;
const TAB = 9;

/** Servers call any download `application/octet-stream`, so its first bytes have to tell. */
const looksLikeText = (bytes: Uint8Array) => bytes.subarray(0, 1024).every((byte) => byte >= TAB);

/** Works on one character for each byte, so that all but the secrets passes unchanged, whatever its encoding. */
function maskingStream(masker: Masker, isText: boolean | undefined): TransformStream<Uint8Array, Uint8Array> {
  let text = '';
  let sentUpTo = 0;

  /** Sends all but the last `held` characters, in which a secret may have begun and not ended. */
  function send(controller: TransformStreamDefaultController<Uint8Array>, held: number): void {
    const safeUpTo = text.length - held;
    let masked = '';
    for (const match of masker.find(text, sentUpTo)) {
      if (match.index >= safeUpTo) break;
      masked += text.slice(sentUpTo, match.index) + MASK;
      sentUpTo = match.index + match[0].length;
    }
    const end = Math.max(sentUpTo, safeUpTo);
    masked += text.slice(sentUpTo, end);
    if (masked) controller.enqueue(Buffer.from(masked, 'latin1'));
    sentUpTo = Math.min(end, LOOKBEHIND);
    text = text.slice(end - sentUpTo);
  }

  return new TransformStream({
    transform(chunk, controller) {
      isText ??= looksLikeText(chunk);
      if (!isText) return controller.enqueue(chunk);
      text += Buffer.from(chunk).toString('latin1');
      send(controller, masker.longestMatch);
    },
    flush: (controller) => send(controller, 0),
  });
}

function maskContent(content: FileContent, type: string, masker: Masker): FileContent {
  if (typeof content === 'string') return masker.text(content);
  const mediaType = mediaTypeOf(type);
  const isUnknown = mediaType === '' || mediaType.endsWith('/octet-stream');
  // A mask would change a binary file's offsets, and so break it.
  if (!isUnknown && !isTextType(mediaType)) return content;
  const stream = content instanceof ReadableStream ? content : new Blob([content]).stream();
  return stream.pipeThrough(maskingStream(masker, isUnknown ? undefined : true));
}

/** Keeps secrets out of the names of the files that a step makes, and out of those that hold text. */
export function maskedFiles(files: Files, masker: Masker): Files {
  return {
    ...files,
    kept: {
      ...files.kept,
      put: (name, content, about) => files.kept.put(name, maskContent(content, about.type, masker), about),
    },
    create: (content, { name, type }) =>
      files.create(maskContent(content, type, masker), { name: masker.text(name), type: masker.text(type) }),
  };
}

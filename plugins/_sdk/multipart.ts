import { type FileReference, type Files, isFile } from './files.ts';
import { toText } from './interpolated.ts';

const encoder = new TextEncoder();

/** As browsers escape a field's or a file's name. */
const quoted = (name: string) => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;

function partOf(name: string, value: unknown): (Uint8Array | FileReference)[] {
  const disposition = `Content-Disposition: form-data; name=${quoted(name)}`;
  if (!isFile(value)) return [encoder.encode(`${disposition}\r\n\r\n${toText(value)}\r\n`)];
  const type = value.type.replace(/[\r\n]/g, '') || 'application/octet-stream';
  const head = `${disposition}; filename=${quoted(value.name)}\r\nContent-Type: ${type}\r\n\r\n`;
  return [encoder.encode(head), value, encoder.encode('\r\n')];
}

/** Streamed, since `FormData` would hold every file in memory. A list repeats its field. */
export function encodeMultipart(fields: Record<string, unknown>, files: Files) {
  const boundary = `runnel-${crypto.randomUUID()}`;
  const pieces = Object.entries(fields).flatMap(([name, given]) =>
    (Array.isArray(given) ? given : [given])
      .filter((value) => value !== undefined && value !== null)
      .flatMap((value) => [encoder.encode(`--${boundary}\r\n`), ...partOf(name, value)]),
  );
  pieces.push(encoder.encode(`--${boundary}--\r\n`));

  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (const piece of pieces) {
      if (piece instanceof Uint8Array) yield piece;
      else yield* await files.open(piece);
    }
  }

  async function body(): Promise<ReadableStream<Uint8Array>> {
    // A missing file fails here, by name, and not halfway through the request.
    for (const piece of pieces) if (!(piece instanceof Uint8Array)) await (await files.open(piece)).cancel();
    const iterator = chunks();
    return new ReadableStream({
      async pull(controller) {
        const { done, value } = await iterator.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: async () => void (await iterator.return(undefined)),
    });
  }

  const length = pieces.reduce((sum, piece) => sum + (piece instanceof Uint8Array ? piece.length : piece.size), 0);
  return { body, length, contentType: `multipart/form-data; boundary=${boundary}` };
}

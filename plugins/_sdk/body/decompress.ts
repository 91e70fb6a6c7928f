import { joinBytes } from './bytes.ts';
import { BodyError } from './errors.ts';
import { isWorkerd } from './runtime.ts';

type Bytes = ReadableStream<Uint8Array>;

/** Servers also put such things as "utf-8" or "none" in Content-Encoding, which change nothing. */
const COMPRESSIONS = /^(x-gzip|gzip|deflate|br|zstd|x-compress|compress)$/;

/** The compressions that the runtime's `fetch` has left in a body, in the order in which they were applied. */
function compressionsLeft(header: string): string[] {
  const codings = header.split(',').map((coding) => coding.trim().toLowerCase());
  const isUndone = isWorkerd()
    ? header === 'gzip' || header === 'br'
    : codings.every((coding) => /^(x-gzip|gzip|deflate|br|zstd)$/.test(coding));
  return isUndone ? [] : codings.filter((coding) => COMPRESSIONS.test(coding));
}

function streamOf(next: () => Promise<Uint8Array | undefined>, cancel: (reason: unknown) => Promise<void>): Bytes {
  return new ReadableStream({
    async pull(controller) {
      const chunk = await next();
      if (chunk) controller.enqueue(chunk);
      else controller.close();
    },
    cancel,
  });
}

/** "deflate" should have zlib's two bytes in front, and some servers leave them out. */
const hasZlibHeader = ([first = 0, second = 0]: Uint8Array) =>
  (first & 0x0f) === 8 && (first * 256 + second) % 31 === 0;

function inflate(compressed: Bytes, coding: string): Bytes {
  const source = compressed.getReader();
  // A connection that breaks off is worth another attempt, and broken data is not.
  let hasSourceFailed = false;
  async function readSource() {
    try {
      return (await source.read()).value;
    } catch (error) {
      hasSourceFailed = true;
      throw error;
    }
  }

  async function open() {
    let start: Uint8Array = new Uint8Array();
    while (start.length < 2) {
      const chunk = await readSource();
      if (!chunk) break;
      start = joinBytes([start, chunk]);
    }
    if (start.length === 0) return undefined;
    const format = coding !== 'deflate' ? 'gzip' : hasZlibHeader(start) ? 'deflate' : 'deflate-raw';
    const unread = [start];
    const whole = streamOf(
      async () => unread.pop() ?? readSource(),
      (reason) => source.cancel(reason),
    );
    return whole.pipeThrough<Uint8Array>(new DecompressionStream(format)).getReader();
  }

  const opened = open();
  return streamOf(
    async () => {
      try {
        return (await (await opened)?.read())?.value;
      } catch (error) {
        if (hasSourceFailed) throw error;
        throw new BodyError(`The body is not valid ${coding}, which its Content-Encoding names`);
      }
    },
    async (reason) => (await opened)?.cancel(reason),
  );
}

/** A response's body, with any compression undone that the runtime has left. */
export function decompressedBody({ body, headers }: Response): Bytes | null {
  const codings = compressionsLeft(headers.get('content-encoding') ?? '');
  if (!body) return null;
  const unknown = codings.find((coding) => !/gzip|deflate/.test(coding));
  if (unknown) throw new BodyError(`The body is compressed with ${unknown}. Only gzip, deflate and br can be read`);
  return codings.reduceRight<Bytes>(inflate, body);
}

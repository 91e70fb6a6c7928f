import { BodyError } from './errors.ts';

export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1 && chunks[0]) return chunks[0];
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

type Meter = (bytes: number) => Promise<void> | undefined;

const meters = new WeakMap<ReadableStream<Uint8Array>, Meter>();

/** For the host: if `stream` is read into memory, `meter` is told of each chunk, and may hold the reading up. */
export function meterReading(stream: ReadableStream<Uint8Array>, meter: Meter): void {
  meters.set(stream, meter);
}

/** Reads a request or a response whole, and stops as soon as it is known to pass `limit` bytes. */
export async function readBytes(
  source: { body: ReadableStream<Uint8Array> | null; headers?: Headers },
  limit: number,
): Promise<Uint8Array> {
  const tooLarge = () =>
    new BodyError(`The body is over the limit of ${Number((limit / 2 ** 20).toFixed(1))} MB`, { tooLarge: true });
  if (Number(source.headers?.get('content-length')) > limit) throw tooLarge();
  if (!source.body) return new Uint8Array();
  const chunks: Uint8Array[] = [];
  const meter = meters.get(source.body);
  let size = 0;
  for await (const chunk of source.body.values({ preventCancel: true })) {
    size += chunk.length;
    if (size > limit) throw tooLarge();
    chunks.push(chunk);
    await meter?.(chunk.length);
  }
  return joinBytes(chunks);
}

import { isCsvType } from '../../../plugins/_sdk/body/text.ts';
import { isTextType, mediaTypeOf, readBytes } from '../../../plugins/_sdk/index.ts';
import { getObject, putObject } from '../../store/objects.ts';
import { formatBytes, limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { streamOf } from './stream.ts';

/** A body of files that is known to be smaller than this is read into memory. */
const BUFFERED_BYTES = 1024 * 1024;

/** A request's exact bytes: in memory, or already in R2 because they may not fit. */
export type RawBody = { size: number; bytes: Uint8Array } | { size: number; open(): Promise<ReadableStream> };

export function encodingOf(headers: Headers): string | undefined {
  const encoding = headers.get('content-encoding')?.trim().toLowerCase();
  // Some senders put their charset here.
  return encoding && !/^(identity|none|utf-?8)$/.test(encoding) ? encoding : undefined;
}

/** Whether the body will end up in files, and so never has to be held as a value. */
export function holdsFiles(headers: Headers): boolean {
  const mediaType = mediaTypeOf(headers.get('content-type'));
  const isLargeCsv = isCsvType(mediaType) && Number(headers.get('content-length')) > limits.valueBytes;
  return mediaType !== '' && (isLargeCsv || !isTextType(mediaType)) && !encodingOf(headers);
}

export function declaredSize({ headers, body }: Request): number | undefined {
  const length = headers.get('content-length');
  if (length !== null) return Number(length);
  return body ? undefined : 0;
}

export function refuseOversized(request: Request, mayStream: boolean): void {
  const limit = mayStream ? limits.fileBytes : limits.valueBytes;
  if ((declaredSize(request) ?? 0) > limit) {
    throw new Refusal('too_large', `The body is over the limit of ${formatBytes(limit)}`);
  }
}

export async function openObject(bucket: R2Bucket, key: string): Promise<ReadableStream> {
  const object = await getObject(bucket, key);
  if (!object) throw new Refusal('not_found', "The delivery's body has been cleared");
  return object.body;
}

/** With `spool`, a body that may be large is streamed to that place. */
export async function readRawBody(request: Request, spool?: { bucket: R2Bucket; key: string }): Promise<RawBody> {
  if (spool && request.body && (declaredSize(request) ?? Number.POSITIVE_INFINITY) > BUFFERED_BYTES) {
    // Not cancelled on failure: the rest has to be read for the sender to hear the refusal.
    const stream = streamOf(request.body.values({ preventCancel: true }));
    const { size } = await putObject(spool.bucket, spool.key, stream);
    return { size, open: () => openObject(spool.bucket, spool.key) };
  }
  const bytes = await readBytes(request, limits.valueBytes);
  return { size: bytes.length, bytes };
}

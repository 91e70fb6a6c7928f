import { formatBytes, limits } from '../workflow/limits.ts';
import { Refusal } from '../workflow/refusal.ts';
import { withRetries } from './transient.ts';

/** R2 wants every part but the last to be of one size, and at least this. */
const PART_BYTES = 5 * 1024 * 1024;

/** Everything that a run stores in R2 is under this, so that it can be cleared together. */
export const runPrefix = (workspaceId: string, runId: string) => `${workspaceId}/runs/${runId}/`;

const tooLarge = () => new Refusal('too_large', `The file is over the limit of ${formatBytes(limits.fileBytes)}`);

/** Yields full parts and then the remainder, which may be empty. */
async function* partsOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Blob> {
  let pending: Uint8Array[] = [];
  let size = 0;
  let total = 0;
  for await (let chunk of stream) {
    total += chunk.length;
    if (total > limits.fileBytes) throw tooLarge();
    while (size + chunk.length >= PART_BYTES) {
      const room = PART_BYTES - size;
      yield new Blob([...pending, chunk.subarray(0, room)]);
      chunk = chunk.subarray(room);
      pending = [];
      size = 0;
    }
    pending.push(chunk);
    size += chunk.length;
  }
  yield new Blob(pending);
}

/** R2 refuses a stream of unknown length, so one is sent a part at a time. */
async function putStream(
  bucket: R2Bucket,
  key: string,
  stream: ReadableStream<Uint8Array>,
  options: R2MultipartOptions,
): Promise<R2Object> {
  let upload: R2MultipartUpload | undefined;
  const uploaded: R2UploadedPart[] = [];
  try {
    for await (const part of partsOf(stream)) {
      if (!upload && part.size < PART_BYTES) return await withRetries(() => bucket.put(key, part, options));
      upload ??= await withRetries(() => bucket.createMultipartUpload(key, options));
      const open = upload;
      if (part.size > 0) uploaded.push(await withRetries(() => open.uploadPart(uploaded.length + 1, part)));
    }
    return await (upload as R2MultipartUpload).complete(uploaded);
  } catch (error) {
    await upload?.abort().catch(() => undefined);
    throw error;
  }
}

export async function putObject(
  bucket: R2Bucket,
  key: string,
  content: ReadableStream<Uint8Array> | Uint8Array | string,
  options: R2MultipartOptions = {},
): Promise<R2Object> {
  if (content instanceof ReadableStream) return putStream(bucket, key, content, options);
  if (content.length > limits.fileBytes) throw tooLarge();
  return withRetries(() => bucket.put(key, content, options));
}

export const getObject = (bucket: R2Bucket, key: string, options?: R2GetOptions) =>
  withRetries(() => bucket.get(key, options));

export async function deleteObjectsUnder(bucket: R2Bucket, prefix: string): Promise<void> {
  for (let more = true; more; ) {
    const { objects, truncated } = await withRetries(() => bucket.list({ prefix }));
    if (objects.length > 0) await withRetries(() => bucket.delete(objects.map(({ key }) => key)));
    more = truncated;
  }
}

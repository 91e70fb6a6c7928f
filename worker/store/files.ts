import { FILE_ID } from '../workflow/file-id.ts';
import { randomId } from './ids.ts';
import { getObject, putObject, runPrefix } from './objects.ts';
import { withRetries } from './transient.ts';

/** The reference that steps pass on. */
export interface StoredFile {
  fileId: string;
  name: string;
  type: string;
  size: number;
}

export type Content = ReadableStream<Uint8Array> | Uint8Array | string;

/** The owner of a file that belongs to no run. */
export const KEPT = 'kept';

// A reference can arrive in anyone's payload, so its id is never a free choice of key, and cannot be guessed.
function keyOf(workspaceId: string, fileId: string): string | undefined {
  const [, owner, id] = FILE_ID.exec(fileId) ?? [];
  return owner && `${owner === KEPT ? `${workspaceId}/` : runPrefix(workspaceId, owner)}files/${id}`;
}

export async function createFile(
  bucket: R2Bucket,
  workspaceId: string,
  owner: string,
  content: Content,
  about: { name: string; type: string },
): Promise<StoredFile> {
  const fileId = `${owner}-${randomId()}`;
  const name = about.name.slice(0, 500).toWellFormed();
  const type = about.type.slice(0, 255);
  const { size } = await putObject(bucket, keyOf(workspaceId, fileId) as string, content, {
    customMetadata: { name, type },
  });
  return { fileId, name, type, size };
}

/** Stores a file that lives as long as the run is kept. */
export function createRunFile(
  bucket: R2Bucket,
  run: { workspaceId: string; runId: string },
  content: Content,
  about: { name: string; type: string },
): Promise<StoredFile> {
  return createFile(bucket, run.workspaceId, run.runId, content, about);
}

export async function openFile(
  bucket: R2Bucket,
  workspaceId: string,
  fileId: string,
  options?: R2GetOptions,
): Promise<R2ObjectBody | null> {
  const key = keyOf(workspaceId, fileId);
  return key ? getObject(bucket, key, options) : null;
}

export async function deleteFile(bucket: R2Bucket, workspaceId: string, fileId: string): Promise<void> {
  const key = keyOf(workspaceId, fileId);
  if (key) await withRetries(() => bucket.delete(key));
}

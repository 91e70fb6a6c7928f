import { randomId } from './ids.ts';
import { getObject, putObject, runPrefix } from './objects.ts';

/** The reference that steps pass on. */
export interface StoredFile {
  fileId: string;
  name: string;
  type: string;
  size: number;
}

// A reference can arrive in anyone's payload, so its id is never a free choice of key.
const FILE_ID = /^([0-9a-z]{24})-([0-9a-z]{24})$/;

function keyOf(workspaceId: string, fileId: string): string | undefined {
  const [, runId, id] = FILE_ID.exec(fileId) ?? [];
  return runId && `${runPrefix(workspaceId, runId)}files/${id}`;
}

/** Stores a file that lives as long as the run is kept. */
export async function createRunFile(
  bucket: R2Bucket,
  { workspaceId, runId }: { workspaceId: string; runId: string },
  content: ReadableStream<Uint8Array> | Uint8Array | string,
  about: { name: string; type: string },
): Promise<StoredFile> {
  const fileId = `${runId}-${randomId()}`;
  const name = about.name.slice(0, 255);
  const type = about.type.slice(0, 255);
  const { size } = await putObject(bucket, keyOf(workspaceId, fileId) as string, content, {
    customMetadata: { name, type },
  });
  return { fileId, name, type, size };
}

export async function openFile(bucket: R2Bucket, workspaceId: string, fileId: string): Promise<R2ObjectBody | null> {
  const key = keyOf(workspaceId, fileId);
  return key ? getObject(bucket, key) : null;
}

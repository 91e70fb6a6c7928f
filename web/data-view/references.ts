import type { FileReference } from '../../worker/shapes/common.ts';
import { FILE_ID } from '../../worker/workflow/file-id.ts';
import { isObject } from '../../worker/workflow/json.ts';

/** The address, when a value is one that is safe to link to. */
export function webUrlOf(value: unknown): string | undefined {
  const isUrl = typeof value === 'string' && value.length < 8192 && /^https?:\/\/\S+$/i.test(value);
  return isUrl ? URL.parse(value)?.href : undefined;
}

const isFile = (value: unknown): value is FileReference =>
  isObject(value) &&
  typeof value.size === 'number' &&
  [value.fileId, value.name, value.type].every((part) => typeof part === 'string') &&
  FILE_ID.test(String(value.fileId));

export const fileUrlOf = ({ fileId }: FileReference) => `/api/files/${encodeURIComponent(fileId.toWellFormed())}`;

const MOST_FILES = 12;
const MOST_LOOKED_AT = 2000;

/** The files near the top of a value. It looks at only so much, since a value may have a million parts. */
export function filesIn(value: unknown): FileReference[] {
  const files = new Map<string, FileReference>();
  const queue = [value];
  for (const part of queue) {
    if (isFile(part)) files.set(part.fileId, part);
    else if (typeof part === 'object' && part !== null && queue.length < MOST_LOOKED_AT)
      queue.push(...Object.values(part).slice(0, MOST_LOOKED_AT - queue.length));
  }
  return [...files.values()].slice(0, MOST_FILES);
}

import { z } from 'zod';

/** What steps pass on in place of a file's bytes. */
export const fileSchema = z.object({ fileId: z.string(), name: z.string(), type: z.string(), size: z.number() });

export type FileReference = z.infer<typeof fileSchema>;

const FILE_ID = /^([0-9a-z]{24}|kept)-[0-9a-z]{24}$/;

/** Whether a value is one of our files. A service's record of its own file may have the same fields, but not such an id. */
export const isFile = (value: unknown): value is FileReference =>
  FILE_ID.test(fileSchema.safeParse(value).data?.fileId ?? '');

export type FileContent = ReadableStream<Uint8Array> | Uint8Array | string;

export const keptFileSchema = fileSchema.extend({ url: z.string().nullable(), updatedAt: z.string() });

export type KeptFile = z.infer<typeof keptFileSchema>;

/** The workspace's files that have a name and outlive runs. */
export interface KeptFiles {
  put(name: string, content: FileContent, about: { type: string; isPublic: boolean }): Promise<KeptFile>;
  find(name: string): Promise<KeptFile | undefined>;
  /** In the order of their names. */
  list(range: { prefix: string; after: string; limit: number }): Promise<KeptFile[]>;
  /** Says whether there was such a file. */
  delete(name: string): Promise<boolean>;
}

export interface Files {
  kept: KeptFiles;
  /** Stores content for as long as the run is kept. A stream is never held in memory whole. */
  create(content: FileContent, about: { name: string; type: string }): Promise<FileReference>;
  open(file: FileReference): Promise<ReadableStream<Uint8Array>>;
}

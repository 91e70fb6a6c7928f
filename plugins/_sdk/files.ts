import { z } from 'zod';

/** What steps pass on in place of a file's bytes. */
export const fileSchema = z.object({ fileId: z.string(), name: z.string(), type: z.string(), size: z.number() });

export type FileReference = z.infer<typeof fileSchema>;

export const isFile = (value: unknown): value is FileReference => fileSchema.safeParse(value).success;

export type FileContent = ReadableStream<Uint8Array> | Uint8Array | string;

export interface Files {
  /** Stores content for as long as the run is kept. A stream is never held in memory whole. */
  create(content: FileContent, about: { name: string; type: string }): Promise<FileReference>;
  open(file: FileReference): Promise<ReadableStream<Uint8Array>>;
}

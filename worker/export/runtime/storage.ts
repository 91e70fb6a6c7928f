import { existsSync, openAsBlob } from 'node:fs';
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

const pathOf = (key: string) => join(process.env.FILES_FOLDER || '.files', key);

/** Keeps files in a folder. Where there is no lasting disk, put an object store behind these four functions. */
export const storage = {
  async put(key: string, bytes: Uint8Array): Promise<void> {
    await mkdir(dirname(pathOf(key)), { recursive: true });
    await writeFile(pathOf(key), bytes);
  },
  async get(key: string): Promise<ReadableStream<Uint8Array> | undefined> {
    if (!existsSync(pathOf(key))) return undefined;
    return (await openAsBlob(pathOf(key))).stream() as ReadableStream<Uint8Array>;
  },
  delete: (key: string) => rm(pathOf(key), { force: true }),
  async list(folder: string): Promise<string[]> {
    const names = existsSync(pathOf(folder)) ? await readdir(pathOf(folder)) : [];
    return names.map((name) => `${folder}/${name}`);
  },
};

import { existsSync, openAsBlob } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

/** A lock is held for one read and one write, so one this old was left by a process that died. */
const STALE_LOCK_MS = 30_000;

const pathOf = (key: string) => join(process.env.FILES_FOLDER || '.files', key);

/** Making a folder fails if it is there, in whichever process, so it serves as a lock. */
async function lock(folder: string): Promise<void> {
  for (;;) {
    try {
      return await mkdir(folder);
    } catch (error) {
      if ((error as { code?: string }).code !== 'EEXIST') throw error;
    }
    const lockedAt = (await stat(folder).catch(() => undefined))?.mtimeMs ?? Date.now();
    if (Date.now() - lockedAt > STALE_LOCK_MS) await rm(folder, { recursive: true, force: true });
    await setTimeout(5);
  }
}

/** Keeps files in a folder. Where there is no lasting disk, put an object store behind these functions. */
export const storage = {
  async put(key: string, bytes: Uint8Array): Promise<void> {
    await mkdir(dirname(pathOf(key)), { recursive: true });
    await writeFile(pathOf(key), bytes);
  },
  async get(key: string): Promise<ReadableStream<Uint8Array> | undefined> {
    if (!existsSync(pathOf(key))) return undefined;
    return (await openAsBlob(pathOf(key))).stream() as ReadableStream<Uint8Array>;
  },
  /** Replaces a text with what `change` makes of it, with no other update in between. Gives the new text. */
  async update(key: string, change: (text: string | undefined) => string): Promise<string> {
    const path = pathOf(key);
    await mkdir(dirname(path), { recursive: true });
    await lock(`${path}.lock`);
    try {
      const text = change(existsSync(path) ? await readFile(path, 'utf8') : undefined);
      await writeFile(`${path}.new`, text);
      await rename(`${path}.new`, path);
      return text;
    } finally {
      await rm(`${path}.lock`, { recursive: true, force: true });
    }
  },
  delete: (key: string) => rm(pathOf(key), { force: true }),
  async list(folder: string): Promise<string[]> {
    const names = existsSync(pathOf(folder)) ? await readdir(pathOf(folder)) : [];
    return names.map((name) => `${folder}/${name}`);
  },
};

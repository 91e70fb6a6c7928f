import { createHash, randomBytes } from 'node:crypto';
import { type FileContent, type Files, type KeptFile, readBytes } from '../../../plugins/_sdk/index.ts';
import { limits } from '../../workflow/limits.ts';
import { storage } from './storage.ts';

// Hashed, since ids and names come from data and must not pick a path.
const keyOf = (folder: string, name: string) => `${folder}/${createHash('sha256').update(name).digest('hex')}`;

async function create(content: FileContent, about: { name: string; type: string }) {
  const bytes = await readBytes(new Response(content as ReadableStream), limits.fileBytes);
  const fileId = `kept-${randomBytes(12).toString('hex')}`;
  await storage.put(keyOf('content', fileId), bytes);
  return { fileId, ...about, size: bytes.length };
}

async function readEntry(key: string): Promise<KeptFile | undefined> {
  const stream = await storage.get(key);
  return stream && ((await new Response(stream).json()) as KeptFile);
}

const find = (name: string) => readEntry(keyOf('kept', name));

export const files: Files = {
  create,
  async open({ fileId, name }) {
    const stream = await storage.get(keyOf('content', fileId));
    if (!stream) throw new Error(`The file "${name}" does not exist here`);
    return stream;
  },
  kept: {
    find,
    async put(name, content, { type, isPublic }) {
      if (isPublic) throw new Error('A public link needs a Runnel instance to serve it');
      const replaced = await find(name);
      const file = { ...(await create(content, { name, type })), url: null, updatedAt: new Date().toISOString() };
      await storage.put(keyOf('kept', name), new TextEncoder().encode(JSON.stringify(file)));
      if (replaced) await storage.delete(keyOf('content', replaced.fileId));
      return file;
    },
    async list({ prefix, after, limit }) {
      const listed: KeptFile[] = [];
      for (const key of await storage.list('kept')) {
        const file = await readEntry(key);
        if (file?.name.startsWith(prefix) && file.name > after) listed.push(file);
      }
      return listed.sort((a, b) => (a.name < b.name ? -1 : 1)).slice(0, limit);
    },
    async delete(name) {
      const file = await find(name);
      if (!file) return false;
      await storage.delete(keyOf('content', file.fileId));
      await storage.delete(keyOf('kept', name));
      return true;
    },
  },
};

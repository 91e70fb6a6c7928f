import { createHash } from 'node:crypto';
import type { KeyValues, StoreAnswer } from '../../../plugins/_sdk/index.ts';
import { checkStoreKey, entryAfter, type StoredEntry, unlessExpired } from '../../workflow/store-rules.ts';
import { storage } from './storage.ts';

/** A step is repeated soon after it is interrupted, so the latest changes of a key are enough to know it again. */
const ANSWERS_KEPT = 1000;

/** One key's file. The answers are in it, so that they change in the same write as the value. */
interface KeyFile {
  entry?: StoredEntry;
  answers: { id: string; found: boolean; sum?: unknown }[];
}

function pathOf(key: string): string {
  checkStoreKey(key);
  return `store/${createHash('sha256').update(key).digest('hex')}`;
}

const parse = (text: string | undefined): KeyFile => (text ? JSON.parse(text) : { answers: [] });

export const keyValues: KeyValues = {
  async get(key) {
    const stream = await storage.get(pathOf(key));
    const entry = unlessExpired(parse(stream && (await new Response(stream).text())).entry, Date.now());
    return { found: entry !== undefined, value: entry?.value ?? null };
  },

  async change(change, id): Promise<StoreAnswer> {
    const written = await storage.update(pathOf(change.key), (text) => {
      const file = parse(text);
      if (file.answers.some((answer) => answer.id === id)) return JSON.stringify(file);
      const current = unlessExpired(file.entry, Date.now());
      const entry = entryAfter(current, change, Date.now());
      const answer = { id, found: current !== undefined, sum: change.type === 'add' ? entry?.value : undefined };
      return JSON.stringify({ entry, answers: [...file.answers, answer].slice(-ANSWERS_KEPT) });
    });
    const { found = false, sum = null } = parse(written).answers.find((answer) => answer.id === id) ?? {};
    return { found, value: change.type === 'set' ? (change.value ?? null) : sum };
  },
};

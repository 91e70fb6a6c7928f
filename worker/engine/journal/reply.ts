import type { FileReference } from '../../../plugins/_sdk/index.ts';
import type { StoredValue } from '../planner/state.ts';
import type { Journal } from './journal.ts';
import { toLimitedJson } from './values.ts';

const REPLY_KEY = 'reply';

/** What a Respond step gave for the webhook's sender. It is kept with the run, so that a redelivery gets it too. */
export interface Reply {
  status: number;
  headers: [name: string, value: string][];
  body: string | FileReference | null;
}

export const hasReply = ({ storage }: Journal) => storage.get(REPLY_KEY) !== undefined;

export const readReply = async ({ storage, values }: Journal) =>
  (await values.read(storage.get<StoredValue>(REPLY_KEY))) as Reply | undefined;

/** Keeps a run's first reply, and drops any other. */
export async function storeReply(journal: Journal, reply: Reply): Promise<void> {
  if (hasReply(journal)) return;
  const stored = await journal.values.put(toLimitedJson(reply, 'The reply'));
  // A parallel step may have replied while this one was being stored.
  if (!hasReply(journal)) journal.storage.put(REPLY_KEY, stored);
}

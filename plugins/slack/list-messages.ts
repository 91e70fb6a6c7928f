import {
  ActionError,
  collectPages,
  defineAction,
  field,
  limitField,
  PAGING_TIMEOUT_MS,
  readTime,
  TIME_HINT,
  z,
} from '../_sdk/index.ts';
import { channelField, channelIdOf, channelOptions } from './channels.ts';
import { connection } from './connection.ts';
import { messageOutput, PAGE_SIZE, readHistory } from './history.ts';

function toTimestamp(since: string): string {
  // A message's own ts keeps its last digits.
  if (/^\d{10}\.\d{6}$/.test(since)) return since;
  const time = readTime(since);
  if (time === undefined) throw new ActionError(`"${since}" is not a time. ${TIME_HINT}`);
  return (time / 1000).toFixed(6);
}

export const listMessages = defineAction({
  slug: 'list-messages',
  label: 'List Slack messages',
  description: "Reads a channel's messages, newest first, or a thread's, oldest first",
  keywords: ['history', 'replies', 'read'],
  connection,
  options: channelOptions,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    channel: channelField,
    threadTs: field.text('Thread', { description: 'The ts of its first message' }).trim().optional(),
    since: field.text('Since', { description: "A time, or a message's ts" }).trim().optional(),
    limit: limitField(),
  }),
  output: z.object({ messages: z.array(messageOutput), count: z.number(), hasMore: z.boolean() }),
  display: [{ as: 'table', path: 'messages' }],
  async run({ threadTs, since, limit, ...input }, { http }) {
    const oldest = since ? toTimestamp(since) : undefined;
    const channel = await channelIdOf(http, input.channel);
    const known = new Set<string>();
    const { items, hasMore } = await collectPages(limit, async (cursor, wanted) => {
      const page = await readHistory(http, {
        channel,
        ts: threadTs || undefined,
        oldest,
        cursor,
        limit: Math.min(wanted, PAGE_SIZE),
      });
      // Each page of a thread begins with its first message again.
      const fresh = page.items.filter(({ ts }) => !known.has(ts));
      for (const { ts } of fresh) known.add(ts);
      return { items: fresh, next: page.next };
    });
    return { messages: items, count: items.length, hasMore };
  },
});

import { type Http, maybe, z } from '../_sdk/index.ts';
import { nextPage } from './channels.ts';
import { callSlack } from './connection.ts';

export const PAGE_SIZE = 200;

const messageAnswer = z.object({
  ts: z.string(),
  text: z.string().default(''),
  user: maybe(z.string()),
  bot_id: maybe(z.string()),
  subtype: maybe(z.string()),
  thread_ts: maybe(z.string()),
  reply_count: z.number().default(0),
});

const historyPage = z.object({ messages: z.array(messageAnswer), response_metadata: nextPage });

export const messageOutput = z.object({
  ts: z.string(),
  channel: z.string(),
  text: z.string().meta({ description: "In Slack's markup" }),
  user: z.string().nullable(),
  isBot: z.boolean(),
  subtype: z.string().nullable(),
  threadTs: z.string().nullable(),
  replyCount: z.number(),
  sentAt: z.iso.datetime(),
});

interface HistoryQuery {
  channel: string;
  /** A thread, to read in place of the channel. */
  ts?: string;
  oldest?: string;
  limit: number;
  cursor?: string;
}

export async function readHistory(http: Http, query: HistoryQuery) {
  const url = query.ts ? 'conversations.replies' : 'conversations.history';
  const page = await callSlack(http, { url, query: { ...query } }, historyPage);
  const items = page.messages.map(({ ts, text, user, bot_id, subtype, thread_ts, reply_count }) => ({
    ts,
    channel: query.channel,
    text,
    user,
    isBot: bot_id !== null,
    subtype,
    threadTs: thread_ts,
    replyCount: reply_count,
    sentAt: new Date(Number(ts) * 1000).toISOString(),
  }));
  return { items, next: page.response_metadata?.next_cursor || undefined };
}

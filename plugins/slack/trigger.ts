import { defineTrigger, field, z } from '../_sdk/index.ts';
import { channelField, channelIdOf, channelOptions } from './channels.ts';
import { connection } from './connection.ts';
import { messageOutput, PAGE_SIZE, readHistory } from './history.ts';

/** Polls overlap by this much, in case a message shows up after a later one. */
const OVERLAP_SECONDS = 60;
/** The other kinds are notices, such as that someone has joined. */
const WRITTEN_KINDS = [null, 'bot_message', 'file_share', 'me_message', 'thread_broadcast'];

/** `first` is the newest message that the first poll saw, and `latest` the newest since. */
const cursorSchema = z.object({ channel: z.string(), first: z.string(), latest: z.string() });
const pageSchema = z.object({ cursor: z.string(), latest: z.string() });

const later = (a: string, b: string) => (Number(a) >= Number(b) ? a : b);

export const newMessage = defineTrigger({
  slug: 'message',
  label: 'New Slack message',
  description: 'Starts for each new message in a channel that the app is in',
  connection,
  every: '1m',
  options: channelOptions,
  input: z.object({
    channel: channelField,
    bots: field
      .boolean("Also apps' messages", { description: 'A workflow that posts to this channel would then start itself' })
      .default(false),
  }),
  output: messageOutput,

  async poll(input, { http, mode, cursor, page }) {
    const stored = cursorSchema.safeParse(cursor).data;
    const channel = stored?.channel ?? (await channelIdOf(http, input.channel));
    if (!stored) {
      const { items } = await readHistory(http, { channel, limit: mode === 'test' ? 15 : 1 });
      const first = items[0]?.ts ?? '0';
      return {
        items: items.reverse().map((data) => ({ id: data.ts, data })),
        cursor: { channel, first, latest: first },
      };
    }

    const position = pageSchema.safeParse(page).data;
    const oldest = later(stored.first, (Number(stored.latest) - OVERLAP_SECONDS).toFixed(6));
    const { items, next } = await readHistory(http, { channel, oldest, limit: PAGE_SIZE, cursor: position?.cursor });
    const latest = items.map(({ ts }) => ts).reduce(later, position?.latest ?? stored.latest);
    const found = items.reverse().map((data) => ({ id: data.ts, data }));
    // The newest come first, so the cursor moves only once the last page has been read.
    return next ? { items: found, next: { cursor: next, latest } } : { items: found, cursor: { ...stored, latest } };
  },

  accepts: ({ subtype, isBot }, { bots }) => WRITTEN_KINDS.includes(subtype) && (bots || !isBot),
});

import {
  allPages,
  defineAction,
  field,
  type Http,
  Interpolated,
  maybe,
  toText,
  withoutBlanks,
  z,
} from '../_sdk/index.ts';
import { callSlack, connection } from './connection.ts';

const escapeMarkup = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** Keeps a value such as `<!channel>` from pinging everyone. A template alone is taken as finished markup. */
function renderMarkup(text: unknown): unknown {
  if (!(text instanceof Interpolated)) return text;
  return text.alone ? text.join() : text.join((value) => escapeMarkup(toText(value)));
}

const channelPage = z.object({
  channels: z.array(z.object({ id: z.string(), name: z.string() })),
  response_metadata: z.object({ next_cursor: z.string().optional() }).optional(),
});

function listChannels(http: Http) {
  return allPages(async (cursor) => {
    const query = { exclude_archived: true, limit: 200, cursor };
    const page = await callSlack(http, { url: 'conversations.list', query }, channelPage);
    return { items: page.channels, next: page.response_metadata?.next_cursor };
  });
}

export const sendMessage = defineAction({
  slug: 'send-message',
  label: 'Send Slack message',
  description: 'Posts a message to a channel, a person or a thread',
  connection,
  input: z.object({
    channel: field.remoteSelect('Channel', { description: 'A name or an id', example: '#sales' }).trim().min(1),
    text: z.preprocess(renderMarkup, z.string().min(1)).meta({
      title: 'Text',
      description: "In Slack's markup. A value inside text cannot mention anyone",
      examples: ['A new order has arrived'],
      widget: 'multiline',
      templates: 'parts',
    }),
    threadTs: field.text('Thread', { description: 'The ts of the message to reply to', group: 'More' }).optional(),
    blocks: z
      .array(z.looseObject({ type: z.string() }))
      .meta({
        title: 'Blocks',
        description: 'Block Kit layout, shown in place of the text',
        widget: 'json',
        group: 'More',
      })
      .optional(),
  }),
  output: z.object({ ts: z.string().nullable(), channel: z.string() }),
  options: {
    async channel({ http }) {
      const channels = await listChannels(http);
      return channels.map(({ id, name }) => ({ value: id, label: `#${name}` }));
    },
  },

  async run({ channel, text, threadTs, blocks }, { http }) {
    const posted = await callSlack(
      http,
      {
        url: 'chat.postMessage',
        headers: { 'content-type': 'application/json; charset=utf-8' },
        json: withoutBlanks({ channel, text, thread_ts: threadTs, blocks }),
      },
      z.object({ ts: maybe(z.string()), channel: maybe(z.string()) }),
    );
    return { ts: posted.ts, channel: posted.channel ?? channel };
  },
});

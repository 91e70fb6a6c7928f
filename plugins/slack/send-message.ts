import { defineAction, field, maybe, withoutBlanks, z } from '../_sdk/index.ts';
import { channelOptions } from './channels.ts';
import { callSlack, connection } from './connection.ts';
import { blocksField, markupField } from './markup.ts';

export const sendMessage = defineAction({
  slug: 'send-message',
  label: 'Send Slack message',
  description: 'Posts a message to a channel, a person or a thread',
  connection,
  input: z.object({
    channel: field.remoteSelect('Channel', { description: 'A name or an id', example: '#sales' }).trim().min(1),
    text: markupField('Text', 'A new order has arrived'),
    threadTs: field.text('Thread', { description: 'The ts of the message to reply to', group: 'More' }).optional(),
    blocks: blocksField,
  }),
  output: z.object({ ts: z.string().nullable(), channel: z.string() }),
  options: channelOptions,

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

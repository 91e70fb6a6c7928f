import { ActionError, defineAction, field, type Http, z } from '../_sdk/index.ts';
import { channelField, channelIdOf, channelOptions } from './channels.ts';
import { callSlack, connection } from './connection.ts';
import { blocksField, markupField } from './markup.ts';

const messageFields = {
  channel: channelField,
  ts: field.text('Message', { description: 'Its ts, as sending it gave', example: '1700000000.000100' }).trim().min(1),
};

/** Gives false when Slack answers with `error`, as it does to a step that is repeated. */
async function callUnlessDone(http: Http, url: string, form: Record<string, unknown>, error: string): Promise<boolean> {
  try {
    await callSlack(http, { url, form }, z.unknown());
    return true;
  } catch (failure) {
    if (failure instanceof ActionError && failure.message.includes(error)) return false;
    throw failure;
  }
}

export const updateMessage = defineAction({
  slug: 'update-message',
  label: 'Update Slack message',
  description: 'Replaces the text and the blocks of a message that the app posted',
  keywords: ['edit', 'change'],
  connection,
  options: channelOptions,
  input: z.object({ ...messageFields, text: markupField('Text', 'The order has shipped'), blocks: blocksField }),
  output: z.object({ ts: z.string(), channel: z.string() }),
  async run({ ts, text, blocks = [], ...input }, { http }) {
    const channel = await channelIdOf(http, input.channel);
    // Blocks that are left out may stay, and would hide the new text.
    await callSlack(
      http,
      { url: 'chat.update', form: { channel, ts, text, blocks: JSON.stringify(blocks) } },
      z.unknown(),
    );
    return { ts, channel };
  },
});

export const deleteMessage = defineAction({
  slug: 'delete-message',
  label: 'Delete Slack message',
  description: 'Deletes a message that the app posted',
  connection,
  options: channelOptions,
  input: z.object(messageFields),
  output: z.object({ deleted: z.boolean() }),
  async run({ channel, ts }, { http }) {
    const message = { channel: await channelIdOf(http, channel), ts };
    return { deleted: await callUnlessDone(http, 'chat.delete', message, 'message_not_found') };
  },
});

export const addReaction = defineAction({
  slug: 'add-reaction',
  label: 'React to Slack message',
  description: 'Adds an emoji to a message',
  connection,
  options: channelOptions,
  input: z.object({
    ...messageFields,
    emoji: field.text('Emoji', { description: 'Its name', example: 'eyes' }).trim().min(1),
  }),
  output: z.object({ added: z.boolean() }),
  async run({ channel, ts, emoji }, { http }) {
    const reaction = { channel: await channelIdOf(http, channel), timestamp: ts, name: emoji.replace(/^:|:$/g, '') };
    return { added: await callUnlessDone(http, 'reactions.add', reaction, 'already_reacted') };
  },
});

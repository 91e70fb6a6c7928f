import {
  collectPages,
  defineAction,
  field,
  limitField,
  PAGING_TIMEOUT_MS,
  path,
  withoutBlanks,
  z,
} from '../_sdk/index.ts';
import { renderMarkdownText } from '../_sdk/markdown-text.ts';
import { bot, webhook } from './connections.ts';
import { channelField, channelOptions, contentFields, message, messageBody, rawMessage, toMessage } from './message.ts';

const PAGE_SIZE = 100;
const NONCE_LENGTH = 25;
const previews = { text: renderMarkdownText };

export const sendMessage = defineAction({
  slug: 'send-message',
  label: 'Send Discord message',
  description: 'Posts text, files or embeds to a channel, as a bot',
  connection: bot,
  input: z.object({
    channel: channelField(),
    ...contentFields.shape,
    replyTo: field.text('Reply to', { description: "A message's id", group: 'More' }).optional(),
  }),
  output: message,
  options: channelOptions,
  previews,
  async run(input, { http, files, idempotencyKey }) {
    // For a few minutes, Discord answers a repeated nonce with the first message.
    const once = { nonce: idempotencyKey.slice(0, NONCE_LENGTH), enforce_nonce: true };
    const reply = input.replyTo ? { message_reference: { message_id: input.replyTo } } : {};
    const body = await messageBody(input, { ...once, ...reply }, files);
    return toMessage(await http.json({ ...body, url: path`channels/${input.channel}/messages` }, rawMessage));
  },
});

export const sendByWebhook = defineAction({
  slug: 'send-by-webhook',
  label: 'Send Discord message by webhook',
  description: "Posts text, files or embeds to a webhook's channel",
  connection: webhook,
  input: z.object({ ...contentFields.shape, username: field.text('Name to show', { group: 'More' }).optional() }),
  output: message,
  previews,
  async run(input, { http, files }) {
    const body = await messageBody(input, withoutBlanks({ username: input.username }), files);
    // Without `wait`, a message that could not be saved gives no error.
    return toMessage(await http.json({ ...body, url: '', query: { wait: true } }, rawMessage));
  },
});

export const listMessages = defineAction({
  slug: 'list-messages',
  label: 'List Discord messages',
  description: "Reads a channel's messages, newest first",
  connection: bot,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({ channel: channelField(), limit: limitField().default(PAGE_SIZE) }),
  output: z.object({ messages: z.array(message), count: z.number() }),
  options: channelOptions,
  async run({ channel, limit }, { http }) {
    const { items } = await collectPages(limit, async (before, wanted) => {
      const query = { before, limit: Math.min(wanted, PAGE_SIZE) };
      const page = await http.json({ url: path`channels/${channel}/messages`, query }, z.array(rawMessage));
      return { items: page.map(toMessage), next: page.length === query.limit ? page.at(-1)?.id : undefined };
    });
    return { messages: items, count: items.length };
  },
});

const target = { channel: channelField(), message: field.text('Message id').min(1) };

export const addReaction = defineAction({
  slug: 'add-reaction',
  label: 'React to Discord message',
  description: 'Adds an emoji to a message',
  connection: bot,
  input: z.object({
    ...target,
    emoji: field.text('Emoji', { description: "The emoji itself, or a server's own as name:id", example: '👍' }).min(1),
  }),
  output: z.object({}),
  options: channelOptions,
  async run({ channel, message: id, emoji }, { http }) {
    await http.json(
      { method: 'PUT', url: path`channels/${channel}/messages/${id}/reactions/${emoji}/@me` },
      z.undefined(),
    );
    return {};
  },
});

export const deleteMessage = defineAction({
  slug: 'delete-message',
  label: 'Delete Discord message',
  description: 'Deletes one message',
  connection: bot,
  input: z.object(target),
  output: z.object({}),
  options: channelOptions,
  async run({ channel, message: id }, { http }) {
    await http.json({ method: 'DELETE', url: path`channels/${channel}/messages/${id}` }, z.undefined());
    return {};
  },
});

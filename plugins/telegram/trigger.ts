import { createHash, timingSafeEqual } from 'node:crypto';
import { ActionError, defineTrigger, field, fileSchema, parseAnswer, WebhookRefusal, z } from '../_sdk/index.ts';
import { callTelegram, connection } from './connection.ts';
import { DOWNLOAD_BYTES, download } from './get-file.ts';
import {
  attachmentOf,
  chatOf,
  eventOf,
  getUpdates,
  kindOf,
  peekAtUpdates,
  sentMessageOf,
  UPDATE_KINDS,
  type Update,
  updateSchema,
  userSchema,
} from './updates.ts';

const PAGE_SIZE = 100;

const toItem = (data: Update) => ({ id: data.update_id, data });
const hash = (text: string) => createHash('sha256').update(text).digest();

function isChat(update: Update, wanted: string): boolean {
  const chat = chatOf(update);
  return (
    chat !== undefined && (String(chat.id) === wanted || `@${chat.username}`.toLowerCase() === wanted.toLowerCase())
  );
}

export const update = defineTrigger({
  slug: 'update',
  label: 'Telegram message',
  description: 'Starts when the bot gets a message, or one of its buttons is pressed',
  keywords: ['update', 'receive', 'incoming', 'command'],
  connection,
  every: '5s',
  // A bot has one webhook, and hands each update to one poll.
  shared: true,
  account: ({ baseUrl, apiKey }) => `${baseUrl} ${apiKey.split(':')[0]}`,
  input: z.object({
    kinds: z.array(z.enum(UPDATE_KINDS)).min(1).default(['message']).meta({
      title: 'Updates',
      description: 'Messages alone, unless you list kinds. A pressed button is a callback_query',
    }),
    chats: field
      .list('Only these chats', { description: 'Ids or @names. Without them, anyone can start a run' })
      .optional(),
    download: field
      .boolean('Download files', { description: 'Photos, voice messages and documents of up to 20 MB' })
      .default(false),
  }),
  output: updateSchema.extend({
    kind: z.string(),
    chatId: z.number().nullable(),
    messageId: z.number().nullable(),
    text: z.string().meta({ description: "The message, a file's caption, or a button's data" }),
    from: userSchema.nullable(),
    telegramFileId: z.string().nullable(),
    file: fileSchema.nullable(),
  }),

  async poll(_input, { http, mode, cursor }) {
    if (mode === 'test') return { items: (await peekAtUpdates(http)).map(toItem) };
    // An offset has Telegram drop the updates before it, which by then are stored. -1 drops all but the last.
    const offset = mode === 'first' ? -1 : (cursor ?? undefined);
    const updates = await getUpdates(http, { offset, limit: PAGE_SIZE, allowed_updates: UPDATE_KINDS });
    const last = updates.at(-1);
    return {
      items: updates.map(toItem),
      // After a quiet week the ids start again anywhere, so an offset that has done its work is not kept.
      cursor: last ? last.update_id + 1 : null,
      next: updates.length === PAGE_SIZE ? true : undefined,
    };
  },

  webhook: {
    async register(_input, { http, url, secret, isFirst }) {
      const settings = { url, secret_token: secret, allowed_updates: UPDATE_KINDS, drop_pending_updates: isFirst };
      await callTelegram(http, 'setWebhook', settings, z.unknown());
    },
    async unregister(_input, { http, url }) {
      const current = await callTelegram(http, 'getWebhookInfo', {}, z.object({ url: z.string().optional() }));
      // Something else may have taken the bot over since.
      if (current.url === url) await callTelegram(http, 'deleteWebhook', {}, z.unknown());
    },
    receive(_input, { headers, body, secret }) {
      if (!timingSafeEqual(hash(headers.get('x-telegram-bot-api-secret-token') ?? ''), hash(secret)))
        throw new WebhookRefusal('The secret token is missing or wrong');
      return [toItem(parseAnswer('Telegram', JSON.parse(new TextDecoder().decode(body)), updateSchema))];
    },
  },

  accepts: (data, { kinds, chats }) =>
    kinds.some((kind) => kind === kindOf(data)) && (!chats?.length || chats.some((chat) => isChat(data, chat))),

  async complete(data, input, context) {
    const message = sentMessageOf(data);
    const event = eventOf(data);
    const attachment = attachmentOf(data);
    const isWanted = input.download && attachment && (attachment.file_size ?? 0) <= DOWNLOAD_BYTES;
    const file = isWanted ? await download(context, attachment).catch(unlessTooBig) : null;
    return {
      kind: kindOf(data) ?? '',
      chatId: chatOf(data)?.id ?? null,
      messageId: data.callback_query?.message?.message_id ?? event.message_id ?? null,
      text: message?.text ?? message?.caption ?? data.callback_query?.data ?? event.query ?? '',
      from: event.from ?? event.user ?? null,
      telegramFileId: attachment?.file_id ?? null,
      file,
      ...data,
    };
  },
});

/** An update does not always say how large its file is. */
function unlessTooBig(error: unknown): null {
  if (error instanceof ActionError && /file is too big/.test(error.message)) return null;
  throw error;
}

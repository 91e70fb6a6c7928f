import { ActionError, type Http, z } from '../_sdk/index.ts';
import { callTelegram } from './connection.ts';

export const UPDATE_KINDS = [
  'message',
  'edited_message',
  'channel_post',
  'edited_channel_post',
  'callback_query',
  'inline_query',
  'message_reaction',
  'poll_answer',
  'my_chat_member',
  'chat_member',
  'chat_join_request',
  'pre_checkout_query',
] as const;

// The schemas name what people most often read. Whatever else Telegram sends is passed on as it is.

const names = { username: z.string().optional(), first_name: z.string().optional(), last_name: z.string().optional() };
export const userSchema = z.looseObject({ id: z.number(), ...names });
const chatSchema = z.looseObject({
  id: z.number(),
  type: z.string().optional(),
  title: z.string().optional(),
  ...names,
});

const attachment = z.looseObject({
  file_id: z.string(),
  file_name: z.string().optional(),
  mime_type: z.string().optional(),
  file_size: z.number().optional(),
});

const messageSchema = z.looseObject({
  message_id: z.number(),
  date: z.number(),
  chat: chatSchema,
  from: userSchema.optional(),
  text: z.string().optional(),
  caption: z.string().optional(),
  photo: z.array(attachment).optional(),
  document: attachment.optional(),
  voice: attachment.optional(),
  audio: attachment.optional(),
  video: attachment.optional(),
  video_note: attachment.optional(),
  sticker: attachment.optional(),
});

export const updateSchema = z.looseObject({
  update_id: z.number(),
  message: messageSchema.optional(),
  edited_message: messageSchema.optional(),
  channel_post: messageSchema.optional(),
  edited_channel_post: messageSchema.optional(),
  callback_query: z
    .looseObject({ id: z.string(), from: userSchema, data: z.string().optional(), message: messageSchema.optional() })
    .optional(),
});

export type Update = z.output<typeof updateSchema>;

/** What the other kinds of update have in common. */
const eventSchema = z.object({
  chat: chatSchema.optional(),
  from: userSchema.optional(),
  user: userSchema.optional(),
  message_id: z.number().optional(),
  query: z.string().optional(),
});

export const kindOf = (update: Update) => UPDATE_KINDS.find((kind) => update[kind] !== undefined);

export const eventOf = (update: Update) => eventSchema.safeParse(update[kindOf(update) ?? '']).data ?? {};

/** The message that was sent or edited. A pressed button's message is the bot's own, and is not that. */
export const sentMessageOf = (update: Update) =>
  update.message ?? update.edited_message ?? update.channel_post ?? update.edited_channel_post;

export const chatOf = (update: Update) => update.callback_query?.message?.chat ?? eventOf(update).chat;

export function attachmentOf(update: Update) {
  const { photo, document, voice, audio, video, video_note, sticker } = sentMessageOf(update) ?? {};
  // A photo comes in several sizes, the largest last.
  return photo?.at(-1) ?? document ?? voice ?? audio ?? video ?? video_note ?? sticker;
}

export const getUpdates = (http: Http, parameters: object) =>
  callTelegram(http, 'getUpdates', parameters, z.array(updateSchema));

/** The updates that nobody has taken yet. Without an offset, Telegram keeps them. A bot with a webhook has none. */
export async function peekAtUpdates(http: Http): Promise<Update[]> {
  try {
    return await getUpdates(http, {});
  } catch (error) {
    if (error instanceof ActionError && error.status === 409) return [];
    throw error;
  }
}

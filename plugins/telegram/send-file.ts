import { ActionError, defineAction, type Files, field, type HttpRequest, isFile, z } from '../_sdk/index.ts';
import { encodeMultipart } from '../_sdk/multipart.ts';
import { chatField, listChats, sendingFields, sentMessage, toKeyboard, toReply, withinRate } from './chat.ts';
import { connection, resultOf } from './connection.ts';
import { formatField, formatText } from './text.ts';

const MB = 1024 * 1024;
const METHODS = {
  document: 'sendDocument',
  photo: 'sendPhoto',
  video: 'sendVideo',
  audio: 'sendAudio',
  voice: 'sendVoice',
  animation: 'sendAnimation',
};

/** In a form, Telegram reads a list or an object from its JSON. */
function asForm(fields: Record<string, unknown>, files: Files): Omit<HttpRequest, 'url'> {
  const entries = Object.entries(fields).map(([name, value]) => [
    name,
    Array.isArray(value) ? JSON.stringify(value) : value,
  ]);
  const { body, length, contentType } = encodeMultipart(Object.fromEntries(entries), files);
  return { method: 'POST', body, headers: { 'content-type': contentType, 'content-length': length } };
}

export const sendFile = defineAction({
  slug: 'send-file',
  label: 'Send Telegram file',
  description: 'Sends a document, a photo, a video or a sound',
  keywords: ['image', 'picture', 'upload', 'attachment', 'voice'],
  connection,
  timeoutMs: 5 * 60_000,
  input: z.object({
    chatId: chatField,
    file: field.json('File', {
      description: "A file from an earlier step, a public address, or Telegram's id of a file",
      example: 'https://example.com/report.pdf',
    }),
    as: field.select('Send as', ['document', 'photo', 'video', 'audio', 'voice', 'animation']).default('document'),
    caption: field.parts('Caption', 'multiline', { description: 'Up to 1,024 characters' }).optional(),
    format: formatField,
    ...sendingFields,
  }),
  output: z.object({ messageId: z.number(), chatId: z.number() }),
  options: { chatId: listChats },

  async run({ file, as, ...input }, context) {
    if (!isFile(file) && (typeof file !== 'string' || file.trim() === ''))
      throw new ActionError(`"file" must be a file, an address or Telegram's id of a file`);
    const mostMb = as === 'photo' ? 10 : 50;
    if (isFile(file) && file.size > mostMb * MB)
      throw new ActionError(`"${file.name}" is over Telegram's limit of ${mostMb} MB for a file sent as ${as}`);

    const { text, entities, parse_mode } = await formatText(input.caption, input.format);
    const fields = {
      chat_id: input.chatId,
      ...(text.trim() && { caption: text, caption_entities: entities, parse_mode }),
      message_thread_id: input.threadId,
      disable_notification: input.silent,
      reply_parameters: toReply(input.replyTo),
      reply_markup: toKeyboard(input.buttons),
      [as]: isFile(file) ? file : file.trim(),
    };
    const request = { url: METHODS[as], ...(isFile(file) ? asForm(fields, context.files) : { json: fields }) };
    return withinRate(context, async () => {
      const { result } = await context.http.json(request, resultOf(sentMessage));
      return { messageId: result.message_id, chatId: result.chat.id };
    });
  },
});

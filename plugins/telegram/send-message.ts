import { ActionError, defineAction, field, z } from '../_sdk/index.ts';
import { chatField, listChats, sendingFields, sentMessage, toKeyboard, toReply, withinRate } from './chat.ts';
import { callTelegram, connection } from './connection.ts';
import { formatField, formatText, MESSAGE_LENGTH, requireText, splitText } from './text.ts';

const MOST_PARTS = 20;

export const sendMessage = defineAction({
  slug: 'send-message',
  label: 'Send Telegram message',
  description: 'Sends a text to a person, a group or a channel. A long one goes as several messages',
  keywords: ['post', 'notify', 'reply'],
  connection,
  input: z.object({
    chatId: chatField,
    text: field.parts('Text', 'multiline', { example: 'A new order has arrived' }),
    format: formatField,
    ...sendingFields,
    linkPreview: field.boolean('Preview links', { group: 'More' }).default(true),
  }),
  output: z.object({ messageId: z.number(), chatId: z.number(), messageIds: z.array(z.number()) }),
  options: { chatId: listChats },

  async run(input, context) {
    const parts = splitText(requireText(await formatText(input.text, input.format)));
    if (parts.length > MOST_PARTS)
      throw new ActionError(
        `The text would take more than ${MOST_PARTS} messages of ${MESSAGE_LENGTH} characters. Send it as a file`,
      );
    const keyboard = toKeyboard(input.buttons);

    return withinRate(context, async (progress) => {
      const { sent } = progress;
      for (const part of parts.slice(sent.length)) {
        const isLast = sent.length === parts.length - 1;
        const message = {
          chat_id: input.chatId,
          ...part,
          message_thread_id: input.threadId,
          disable_notification: input.silent,
          link_preview_options: input.linkPreview ? undefined : { is_disabled: true },
          reply_parameters: sent.length === 0 ? toReply(input.replyTo) : undefined,
          reply_markup: isLast ? keyboard : undefined,
        };
        sent.push(await callTelegram(context.http, 'sendMessage', message, sentMessage));
        if (!isLast) await context.saveProgress(progress);
      }
      const { message_id: messageId, chat } = sentMessage.parse(sent.at(-1));
      return { messageId, chatId: chat.id, messageIds: sent.map(({ message_id }) => message_id) };
    });
  },
});

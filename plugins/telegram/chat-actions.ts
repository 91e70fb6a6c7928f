import { ActionError, defineAction, field, z } from '../_sdk/index.ts';
import { buttonsField, chatField, listChats, messageField, toKeyboard, withinRate } from './chat.ts';
import { callTelegram, connection } from './connection.ts';
import { formatField, formatText, requireText } from './text.ts';

/** Gives false when Telegram says that the thing is so already, as it does to a step that is repeated. */
async function unlessAlready(reason: RegExp, call: Promise<unknown>): Promise<boolean> {
  try {
    await call;
    return true;
  } catch (error) {
    if (error instanceof ActionError && error.status === 400 && reason.test(error.message)) return false;
    throw error;
  }
}

export const editMessage = defineAction({
  slug: 'edit-message',
  label: 'Edit Telegram message',
  description: 'Replaces the text and the buttons of a message that the bot sent',
  keywords: ['update', 'change'],
  connection,
  input: z.object({
    chatId: chatField,
    messageId: messageField,
    text: field.parts('Text', 'multiline', { example: 'Approved' }),
    format: formatField,
    buttons: buttonsField,
  }),
  output: z.object({ changed: z.boolean() }),
  options: { chatId: listChats },
  async run({ chatId, messageId, text, format, buttons }, context) {
    const formatted = requireText(await formatText(text, format));
    const edit = { chat_id: chatId, message_id: messageId, ...formatted, reply_markup: toKeyboard(buttons) };
    return withinRate(context, async () => ({
      changed: await unlessAlready(
        /message is not modified/,
        callTelegram(context.http, 'editMessageText', edit, z.unknown()),
      ),
    }));
  },
});

export const deleteMessage = defineAction({
  slug: 'delete-message',
  label: 'Delete Telegram message',
  description: 'Deletes a message that is less than 48 hours old',
  connection,
  input: z.object({ chatId: chatField, messageId: messageField }),
  output: z.object({ deleted: z.boolean() }),
  options: { chatId: listChats },
  run({ chatId, messageId }, context) {
    const message = { chat_id: chatId, message_id: messageId };
    return withinRate(context, async () => ({
      deleted: await unlessAlready(
        /message to delete not found/,
        callTelegram(context.http, 'deleteMessage', message, z.unknown()),
      ),
    }));
  },
});

export const answerButton = defineAction({
  slug: 'answer-button',
  label: 'Answer Telegram button',
  description: 'Ends the wait that a pressed button shows, with a short notice if you like',
  keywords: ['callback query'],
  connection,
  input: z.object({
    queryId: field.text('Query id', { description: "The trigger's callback_query.id" }).min(1),
    text: field.text('Notice').max(200).optional(),
    alert: field.boolean('As a dialog').optional(),
  }),
  output: z.object({ answered: z.boolean().meta({ description: 'False when the press is too long ago' }) }),
  async run({ queryId, text, alert }, { http }) {
    const answer = { callback_query_id: queryId, text: text || undefined, show_alert: alert };
    return {
      answered: await unlessAlready(/query is too old/, callTelegram(http, 'answerCallbackQuery', answer, z.unknown())),
    };
  },
});

export const showTyping = defineAction({
  slug: 'show-typing',
  label: 'Show typing in Telegram',
  description: 'Shows for five seconds that the bot is writing an answer',
  keywords: ['chat action'],
  connection,
  input: z.object({ chatId: chatField }),
  output: z.object({}),
  options: { chatId: listChats },
  async run({ chatId }, { http }) {
    await callTelegram(http, 'sendChatAction', { chat_id: chatId, action: 'typing' }, z.unknown());
    return {};
  },
});

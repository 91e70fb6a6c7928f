import { textOf } from '../../expressions/template.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Action, perItem } from '../../steps/per-item.ts';
import { type Code, type Fields, js, lacking, type Value, withFields } from '../../syntax/code.ts';
import { askForApproval } from './approval.ts';

const FILE_KINDS = {
  sendPhoto: 'photo',
  sendVideo: 'video',
  sendAudio: 'audio',
  sendDocument: 'document',
  sendAnimation: 'animation',
};
type Operation = 'sendMessage' | 'editMessageText' | keyof typeof FILE_KINDS;

/** One star is bold to Telegram, and italic in ordinary Markdown. */
function withDoubleStars(text: string | Code): string | Code {
  // A star with a space on both sides, or that opens a line before one, is no emphasis.
  const doubled = (piece: string) => piece.replace(/(\s\* |\\\*|\*\*+)|\*/g, (_, kept) => kept ?? '**');
  if (typeof text === 'string') return doubled(text);
  return text.facts.pieces
    ? textOf(text.facts.pieces.map((piece) => (typeof piece === 'string' ? doubled(piece) : piece)))
    : text;
}

function buttonsOf(node: NodeContext, item: Item): Value {
  const { parameters } = node;
  if (parameters.choice('replyMarkup', ['none', 'inlineKeyboard']) === 'none') return undefined;
  node.note('converted', 'Its buttons are no longer in rows of your choosing');
  const buttons = parameters.rows('inlineKeyboard.rows').flatMap((row) => row.rows('row.buttons'));
  return buttons.map((button) => ({
    text: item.text(button.raw('text')),
    data: item.optional(button.raw('additionalFields.callback_data')),
    url: item.optional(button.raw('additionalFields.url')),
  }));
}

function configOf(node: NodeContext, operation: Operation, item: Item): Fields {
  const { parameters } = node;
  const more = parameters.within('additionalFields');
  const isFile = operation in FILE_KINDS;
  const mode = more.choice('parse_mode', [isFile ? 'none' : 'Markdown', 'Markdown', 'MarkdownV2', 'HTML']);
  const written = item.text(isFile ? more.raw('caption') : parameters.raw('text'));
  const text = (mode.startsWith('Markdown') ? withDoubleStars(written) : written) || undefined;
  const common = {
    chatId: item.optional(parameters.raw('chatId')),
    format: { none: undefined, Markdown: 'markdown', MarkdownV2: 'markdown', HTML: 'html' }[mode],
    buttons: buttonsOf(node, item),
  };
  if (operation === 'editMessageText')
    return { ...common, messageId: item.optional(parameters.raw('messageId')), text };
  const sending = {
    ...common,
    replyTo: item.optional(more.raw('reply_to_message_id')) || undefined,
    threadId: item.optional(more.raw('message_thread_id')) || undefined,
    silent: more.flag('disable_notification') || undefined,
  };
  if (operation === 'sendMessage')
    return { ...sending, text, linkPreview: !more.flag('disable_web_page_preview', node.version >= 1.1) };
  const name = item.optional(more.raw('fileName'));
  const given = parameters.flag('binaryData') ? item.file(parameters.raw('binaryPropertyName')) : undefined;
  const file = given && name ? withFields(given, { name }) : given;
  return { ...sending, file: file ?? item.optional(parameters.raw('file')), as: FILE_KINDS[operation], caption: text };
}

function actionOf(node: NodeContext): Action {
  const { parameters } = node;
  const done = () => ({ json: { ok: true, result: true } });
  const chatId = (item: Item) => item.optional(parameters.raw('chatId'));
  const resource = parameters.choice('resource', ['message', 'file', 'callback']);
  if (resource === 'file') {
    parameters.choice('operation', ['get']);
    parameters.choice('download', ['true']);
    const fileId = (item: Item) => item.optional(parameters.raw('fileId'));
    return {
      type: 'telegram/get-file',
      config: (item) => ({ fileId: fileId(item) }),
      gives: (output, item) => ({
        json: {
          ok: true,
          result: {
            file_id: fileId(item),
            file_size: js`${output}.file.size`,
            ...lacking('file_path', 'file_unique_id'),
          },
        },
        binary: { data: js`${output}.file` },
      }),
    };
  }
  if (resource === 'callback') {
    parameters.choice('operation', ['answerQuery']);
    const config = (item: Item) => ({
      queryId: item.optional(parameters.raw('queryId')),
      text: item.optional(parameters.raw('additionalFields.text')),
      alert: parameters.flag('additionalFields.show_alert') || undefined,
    });
    return { type: 'telegram/answer-button', config, gives: done };
  }

  const operation = parameters.choice('operation', [
    'sendMessage',
    'editMessageText',
    'deleteMessage',
    'sendChatAction',
    ...(Object.keys(FILE_KINDS) as Operation[]),
  ]);
  if (operation === 'sendChatAction') {
    if (parameters.text('action', 'typing') !== 'typing') node.note('converted', 'It now shows that the bot is typing');
    return { type: 'telegram/show-typing', config: (item) => ({ chatId: chatId(item) }), gives: done };
  }
  if (operation === 'deleteMessage') {
    const config = (item: Item) => ({ chatId: chatId(item), messageId: item.optional(parameters.raw('messageId')) });
    return { type: 'telegram/delete-message', config, gives: done };
  }
  parameters.ignore('additionalFields.appendAttribution');
  const config = (item: Item) => configOf(node, operation, item);
  if (operation === 'editMessageText')
    return { type: 'telegram/edit-message', config, gives: () => ({ json: { ok: true, ...lacking('result') } }) };
  return {
    type: operation === 'sendMessage' ? 'telegram/send-message' : 'telegram/send-file',
    config,
    gives: (output) => ({
      json: {
        ok: true,
        result: {
          message_id: js`${output}.messageId`,
          chat: { id: js`${output}.chatId` },
          ...lacking('text', 'from', 'date', 'photo', 'document'),
        },
      },
    }),
  };
}

export default defineConverter({
  kinds: ['telegram'],
  convert(node) {
    const connection = node.connection(['telegram']);
    if (node.parameters.raw('operation') !== 'sendAndWait') return perItem(node, { ...actionOf(node), connection });
    return askForApproval(node, (item, message, url) => ({
      type: 'telegram/send-message',
      connection,
      config: {
        chatId: item.optional(node.parameters.raw('chatId')),
        text: withDoubleStars(message),
        format: 'markdown',
        buttons: [{ text: 'Answer', url }],
      },
    }));
  },
});

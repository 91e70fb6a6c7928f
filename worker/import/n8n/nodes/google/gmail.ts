import { textOf } from '../../expressions/template.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Action, perItem } from '../../steps/per-item.ts';
import { type Code, type Fields, js, lacking } from '../../syntax/code.ts';
import { askForApproval } from '../chat/approval.ts';
import { attachmentsOf } from '../services/email-send.ts';
import { downloads, emailItem, labelOf, searchOf } from './email.ts';
import { firstVersionAction } from './gmail-v1.ts';

const MOST_EMAILS = 200;
const LABEL_CHANGES = { addLabels: 'add', removeLabels: 'remove', markAsRead: 'remove', markAsUnread: 'add' };

function contentOf(node: NodeContext, item: Item, fallback: 'html' | 'text'): Fields {
  const { parameters } = node;
  const options = parameters.within('options');
  options.ignore('appendAttribution');
  if (options.raw('senderName'))
    node.note(
      'attention',
      'It is sent under the account\'s own name. For another, write the name and address in "from"',
    );
  const files = options
    .rows('attachmentsUi.attachmentsBinary')
    .map((row) => attachmentsOf(row.raw('property', 'data'), item));
  return {
    [parameters.choice('emailType', [fallback, 'html', 'text'])]: item.text(parameters.raw('message')) || undefined,
    cc: item.optional(options.raw('ccList')),
    bcc: item.optional(options.raw('bccList')),
    replyTo: item.optional(options.raw('replyTo')),
    attachments: files.length > 1 ? js`${files}.flat()` : files[0],
  };
}

function draft(node: NodeContext): Action {
  const { parameters } = node;
  parameters.choice('operation', ['create']);
  return {
    type: 'gmail/send-email',
    config: (item) => ({
      to: item.optional(parameters.raw('options.sendTo')),
      subject: item.text(parameters.raw('subject')),
      ...contentOf(node, item, 'text'),
      asDraft: true,
    }),
    gives: (output) => ({
      json: { id: js`${output}.draftId`, message: { id: js`${output}.id`, threadId: js`${output}.threadId` } },
    }),
  };
}

function actionOf(node: NodeContext): Action {
  const { parameters } = node;
  if (node.version < 2) return firstVersionAction(node);
  if (parameters.choice('resource', ['message', 'draft']) === 'draft') return draft(node);
  const operation = parameters.choice('operation', [
    'send',
    'reply',
    'get',
    'getAll',
    'addLabels',
    'removeLabels',
    'markAsRead',
    'markAsUnread',
  ]);
  const messageId = (item: Item) => item.optional(parameters.raw('messageId'));
  const sent = (output: Code) => ({
    json: { id: js`${output}.id`, threadId: js`${output}.threadId`, labelIds: ['SENT'] },
  });
  const format = node.version >= 2.1 ? 'html' : 'text';
  // n8n offers this option for sending too, where it does nothing.
  const toAll = !parameters.flag('options.replyToSenderOnly');
  switch (operation) {
    case 'send': {
      const config = (item: Item) => ({
        to: item.optional(parameters.raw('sendTo')),
        subject: item.text(parameters.raw('subject')),
        ...contentOf(node, item, format),
      });
      return { type: 'gmail/send-email', config, gives: sent };
    }
    case 'reply': {
      return {
        type: 'gmail/reply',
        config: (item) => ({ messageId: messageId(item), toAll, ...contentOf(node, item, format) }),
        gives: sent,
      };
    }
    case 'get':
      return {
        type: 'gmail/get-email',
        config: (item) => ({ messageId: messageId(item), download: downloads(parameters) }),
        gives: (email) => emailItem(parameters, email),
      };
    case 'getAll': {
      const filters = parameters.within('filters');
      const takesAll = parameters.flag('returnAll');
      if (takesAll) node.note('attention', `It gives the newest ${MOST_EMAILS} emails at most, where n8n gave all`);
      return {
        type: 'gmail/find-emails',
        config: (item) => ({
          search: searchOf(filters, item, 'both'),
          label: labelOf(filters),
          limit: takesAll ? MOST_EMAILS : item.value(parameters.raw('limit', 50)),
          download: downloads(parameters),
        }),
        gives: (output) => ({ list: js`${output}.emails`, each: (email) => emailItem(parameters, email) }),
      };
    }
    default:
      return {
        type: 'gmail/change-labels',
        config: (item) => ({
          messageId: messageId(item),
          [LABEL_CHANGES[operation]]: operation.startsWith('mark')
            ? ['UNREAD']
            : item.optional(parameters.raw('labelIds')),
        }),
        gives: (output) => ({ json: { id: js`${output}.id`, labelIds: js`${output}.labels`, ...lacking('threadId') } }),
      };
  }
}

export default defineConverter({
  kinds: ['gmail'],
  convert(node) {
    node.parameters.ignore('authentication');
    if (node.parameters.raw('operation') === 'sendAndWait') {
      return askForApproval(node, (item, message, link) => ({
        type: 'gmail/send-email',
        connection: node.connection(['gmail']),
        config: {
          to: item.optional(node.parameters.raw('sendTo')),
          subject: item.text(node.parameters.raw('subject')),
          html: textOf([message, '<p><a href="', link, '">Answer here</a></p>']),
        },
      }));
    }
    return perItem(node, { ...actionOf(node), connection: node.connection(['gmail']) });
  },
});

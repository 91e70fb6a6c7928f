import { valueAt } from '../../../../workflow/json.ts';
import { textOf } from '../../expressions/template.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { perItem } from '../../steps/per-item.ts';
import { js, lacking, member, type Value } from '../../syntax/code.ts';
import { askForApproval } from './approval.ts';
import { uploadFile } from './slack-file.ts';

function channelOf({ parameters, version }: NodeContext, item: Item): Value {
  if (version < 2) return item.optional(parameters.raw('channel'));
  const isUser = parameters.text('select') === 'user';
  const target = parameters.raw(isUser ? 'user' : 'channelId');
  const channel = item.optional(target);
  if (valueAt(target, ['mode']) === 'url' && typeof channel === 'string') return channel.split('/').at(-1);
  return valueAt(target, ['mode']) === 'username' && typeof channel === 'string'
    ? channel.replace(/^@?/, '@')
    : channel;
}

export default defineConverter({
  kinds: ['slack'],
  convert(node) {
    const { parameters } = node;
    parameters.ignore('authentication');
    if (parameters.choice('resource', ['message', 'file']) === 'file') return uploadFile(node);
    if (parameters.choice('operation', ['post', 'sendAndWait']) === 'sendAndWait') {
      return askForApproval(node, (item, message, link) => ({
        type: 'slack/send-message',
        connection: node.connection(['slack']),
        config: { channel: channelOf(node, item), text: textOf([message, '\n<', link, '|Answer here>']) },
      }));
    }
    const hasBlocks = parameters.choice('messageType', ['text', 'block']) === 'block';
    const options = parameters.within('otherOptions');
    options.choice('mrkdwn', ['true']);
    parameters.ignore('otherOptions.includeLinkToWorkflow', 'as_user');
    const looks = [
      'botProfile',
      'sendAsUser',
      'icon_emoji',
      'icon_url',
      'username',
      'unfurl_links',
      'unfurl_media',
    ].filter((name) => options.raw(name) !== undefined);
    if (looks.length > 0)
      node.note(
        'attention',
        `It posts as the app, with Slack's own previews. These options were left out: ${looks.join(', ')}`,
      );

    return perItem(node, {
      type: 'slack/send-message',
      connection: node.connection(['slack']),
      config: (item) => ({
        channel: channelOf(node, item),
        text: item.text(parameters.raw('text')) || (hasBlocks ? 'New message' : undefined),
        blocks: hasBlocks ? member(item.parsed(parameters.raw('blocksUi', '')), 'blocks') : undefined,
        threadTs: item.optional(options.raw('thread_ts.replyValues.thread_ts')),
      }),
      gives: (output) => ({
        json: {
          ok: true,
          channel: js`${output}.channel`,
          message_timestamp: js`${output}.ts`,
          message: { type: 'message', ts: js`${output}.ts`, ...lacking('text', 'user', 'blocks') },
        },
      }),
    });
  },
});

import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { js, member } from '../../syntax/code.ts';

const ALL_KINDS = [
  'message',
  'edited_message',
  'channel_post',
  'edited_channel_post',
  'callback_query',
  'inline_query',
  'poll_answer',
  'my_chat_member',
  'chat_join_request',
  'pre_checkout_query',
];

export default defineConverter({
  kinds: ['telegramTrigger'],
  isTrigger: true,
  convert(node) {
    const { parameters } = node;
    const updates = [parameters.fixed('updates', [])].flat().map(String);
    const kinds = updates.length === 0 || updates.includes('*') ? ALL_KINDS : updates;
    const unknown = kinds.find((kind) => !ALL_KINDS.includes(kind));
    if (unknown) throw new Unconvertible(`It listens for "${unknown}", which the trigger here does not`);
    const chats = parameters.names('additionalFields.chatIds');
    const download = parameters.flag('additionalFields.download');
    parameters.ignore('additionalFields.imageSize');
    node.note('attention', "Publishing takes the bot's webhook over, so n8n then stops getting its messages");
    return drawTrigger(node, {
      type: 'trigger/telegram/update',
      connection: node.connection(['telegram']),
      config: { kinds, chats: chats.length > 0 ? chats : undefined, download: download || undefined },
      gives: (update) => ({
        json: Object.fromEntries(['update_id', ...kinds].map((key) => [key, member(update, key)])),
        binary: download ? { data: js`${update}.file` } : undefined,
      }),
      pin: ([update]) => update,
    });
  },
});

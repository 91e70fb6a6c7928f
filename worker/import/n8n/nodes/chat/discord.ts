import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { perItem } from '../../steps/per-item.ts';
import { js, type Value } from '../../syntax/code.ts';
import { address, apiConnection, idIn } from '../services/api.ts';

function embedOf(row: Parameters, item: Item): Value {
  if (row.choice('inputMethod', ['fields', 'json']) === 'json') return item.parsed(row.raw('json'));
  const value = (name: string) => item.optional(row.raw(name));
  const [author, color, image] = [value('author'), value('color'), value('image')];
  return {
    title: value('title'),
    description: value('description'),
    url: value('url'),
    author: author && { name: author },
    color: color && js`parseInt(${color}.replace("#", ""), 16)`,
    image: image && { url: image },
  };
}

export default defineConverter({
  kinds: ['discord'],
  convert(node) {
    const { parameters, version } = node;
    const byWebhook = version < 2 || parameters.text('authentication', 'botToken') === 'webhook';
    if (!byWebhook && parameters.text('resource', 'channel') !== 'message')
      throw new Unconvertible('Of its work, only sending a message is converted');
    parameters.choice('operation', [byWebhook ? 'sendLegacy' : 'send']);
    parameters.choice('sendTo', ['channel']);
    parameters.ignore('guildId');
    const embeds = parameters.rows('embeds.values');
    // A webhook's address is its secret, and n8n keeps it in the credential.
    if (byWebhook && version >= 2)
      node.note('setup', "Add a variable named DISCORD_WEBHOOK_URL with the webhook's address");
    const webhookUrl = (item: Item) =>
      version < 2 ? item.optional(parameters.raw('webhookUri')) : js`vars.DISCORD_WEBHOOK_URL`;
    const advice =
      'Give its connection the base URL https://discord.com, the header Authorization and the value "Bot " with the token';
    return perItem(node, {
      type: 'http/request',
      connection: byWebhook ? undefined : apiConnection(node, 'http-header', advice),
      config: (item) => ({
        url: byWebhook
          ? webhookUrl(item)
          : address`https://discord.com/api/v10/channels/${idIn(parameters.raw('channelId'), item, /\d+$/)}/messages`,
        method: 'POST',
        body: {
          content: item.text(parameters.raw(version < 2 ? 'text' : 'content')),
          embeds: embeds.length > 0 ? embeds.map((row) => embedOf(row, item)) : undefined,
        },
      }),
      gives: (output) => ({ json: byWebhook ? { success: true } : js`${output}.body` }),
    });
  },
});

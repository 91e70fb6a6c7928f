import { reply } from '../../_sdk/testing/kit.ts';

const refuse = (status, code, message) => reply(status, { code, message });

/** The channel `10`, and its webhook `7/hook-token`. */
export function fakeDiscord() {
  const messages = [];

  function post({ content = '', nonce, enforce_nonce: isOnce }, attachments = []) {
    if ([...content].length > 2000 || nonce?.length > 25) return refuse(400, 50035, 'Invalid Form Body');
    if (!content && attachments.length === 0) return refuse(400, 50006, 'Cannot send an empty message');
    const earlier = isOnce && messages.find((each) => each.nonce === nonce);
    if (earlier) return earlier;
    const id = String(10n ** 18n + BigInt(messages.length));
    const author = { id: '1', username: 'bot', bot: true };
    messages.push({ id, channel_id: '10', content, nonce, author, attachments, timestamp: new Date().toISOString() });
    return messages.at(-1);
  }

  async function receive({ headers, body }) {
    if (typeof body !== 'string') return post(body);
    const form = await new Response(body, { headers }).formData();
    const { name: filename, size } = form.get('files[0]');
    return post(JSON.parse(form.get('payload_json')), [{ filename, size, url: 'https://files.test/1' }]);
  }

  function answer(call) {
    const { method, path, query, headers } = call;
    if (path === '/webhooks/7/hook-token') return query.wait ? receive(call) : new Response(null, { status: 204 });
    if (!headers.authorization?.startsWith('Bot ')) return refuse(401, 0, '401: Unauthorized');
    if (path === '/users/@me/guilds') return [{ id: '5', name: 'Team' }];
    if (path === '/guilds/5/channels')
      return [
        { id: '10', name: 'general', type: 0 },
        { id: '11', name: 'Talk', type: 4 },
      ];
    const [found, id, reaction] = /^\/channels\/10\/messages(?:\/(\d+)(?:\/reactions\/(.+)\/@me)?)?$/.exec(path) ?? [];
    if (!found) return refuse(404, 10003, 'Unknown Channel');
    if (method === 'POST') return receive(call);
    if (query.limit > 100) return refuse(400, 50035, 'Invalid Form Body');
    if (!id)
      return messages
        .filter((each) => !query.before || each.id < query.before)
        .reverse()
        .slice(0, query.limit ?? 50);
    const index = messages.findIndex((each) => each.id === id);
    if (index < 0) return refuse(404, 10008, 'Unknown Message');
    if (reaction) messages[index].reaction = decodeURIComponent(reaction);
    else messages.splice(index, 1);
    return new Response(null, { status: 204 });
  }

  return { messages, post, answer };
}

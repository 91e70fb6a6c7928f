class Refusal extends Error {}

function refuse(error) {
  throw new Refusal(error);
}

/** The parameters of a call as the test kit, `fakeService` or `startReceiver` records it. */
function readCall({ url, path, query, headers, body, text, json }) {
  const address = new URL(url ?? path, 'https://slack.test');
  const isForm = headers['content-type']?.includes('urlencoded');
  const sent = json ?? body ?? (isForm ? Object.fromEntries(new URLSearchParams(text)) : text);
  const parameters = { ...Object.fromEntries(address.searchParams), ...query, ...(typeof sent === 'object' && sent) };
  return { address, parameters, content: sent };
}

/**
 * A Slack workspace whose app is in #sales (C100) and not in #general (C200). Serve it with `{ answer: slack.answer }` in
 * the test kit, `fakeService(slack.answer)` or `startReceiver(slack.answerReceiver)`. Set `url` to where it is served.
 */
export function createFakeSlack({ token = 'xoxb-fake-0123456789', url = 'https://service.test' } = {}) {
  const channels = [
    { id: 'C100', name: 'sales', is_member: true },
    { id: 'C200', name: 'general', is_member: false },
  ];
  const users = [
    { id: 'U100', real_name: 'Test Person', tz: 'UTC', profile: { email: 'person@example.com', display_name: '' } },
  ];
  const slack = { token, url, messages: [], files: new Map(), calls: [] };
  let count = 0;

  function joined(id) {
    const channel = channels.find((candidate) => candidate.id === id) ?? refuse('channel_not_found');
    return channel.is_member ? channel.id : refuse('not_in_channel');
  }

  /** Adds a message, by default a person's in #sales. */
  function add(fields) {
    const message = { channel: 'C100', user: 'U100', ts: `${1_700_000_000 + ++count}.000100`, ...fields };
    slack.messages.push(message);
    return message;
  }

  const find = (channel, ts) =>
    slack.messages.find((message) => message.channel === joined(channel) && message.ts === ts) ??
    refuse('message_not_found');

  function pageOf(messages, { cursor = 0, limit = 100, oldest = 0 }) {
    const wanted = messages.filter(({ ts }) => Number(ts) > Number(oldest));
    const end = Number(cursor) + Number(limit);
    return {
      messages: wanted.slice(Number(cursor), end),
      response_metadata: { next_cursor: end < wanted.length ? String(end) : '' },
    };
  }

  const methods = {
    'auth.test': () => ({ user_id: 'U900' }),
    'conversations.list': () => ({ channels }),
    'conversations.history'(given) {
      const channel = joined(given.channel);
      const top = slack.messages.filter((message) => message.channel === channel && !message.thread_ts);
      return pageOf(
        top.sort((a, b) => b.ts - a.ts),
        given,
      );
    },
    'conversations.replies'(given) {
      const first = find(given.channel, given.ts);
      const page = pageOf(
        slack.messages.filter(({ thread_ts }) => thread_ts === given.ts),
        given,
      );
      return { ...page, messages: [first, ...page.messages] };
    },
    'chat.postMessage'({ channel: given, text, thread_ts, blocks }) {
      const channel = joined(channels.find(({ name }) => name === given.replace('#', ''))?.id ?? given);
      return {
        channel,
        ts: add({ channel, text: text || refuse('no_text'), thread_ts, blocks, bot_id: 'B900', user: 'U900' }).ts,
      };
    },
    'chat.update'({ channel, ts, text, blocks }) {
      const message = find(channel, ts);
      if (!message.bot_id) refuse('cant_update_message');
      Object.assign(message, { text }, blocks && { blocks: JSON.parse(blocks) });
    },
    'chat.delete'({ channel, ts }) {
      const message = find(channel, ts);
      if (!message.bot_id) refuse('cant_delete_message');
      slack.messages.splice(slack.messages.indexOf(message), 1);
    },
    'reactions.add'({ channel, timestamp, name }) {
      const message = find(channel, timestamp);
      if (!/^\w[\w+-]*(::skin-tone-\d)?$/.test(name)) refuse('invalid_name');
      if (message.reactions?.some((reaction) => reaction.name === name)) refuse('already_reacted');
      message.reactions = [...(message.reactions ?? []), { name }];
    },
    'users.info': ({ user }) => ({ user: users.find(({ id }) => id === user) ?? refuse('user_not_found') }),
    'users.lookupByEmail': ({ email }) => ({
      user: users.find(({ profile }) => profile.email === email) ?? refuse('users_not_found'),
    }),
    'files.getUploadURLExternal'({ filename, length }) {
      if (!filename || !(length > 0)) refuse('invalid_arguments');
      const id = `F${slack.files.size + 1}`;
      slack.files.set(id, { name: filename });
      return { file_id: id, upload_url: `${slack.url}/upload/${id}` };
    },
    'files.completeUploadExternal'({ files, channel_id, initial_comment: text = '', thread_ts }) {
      const named = JSON.parse(files);
      if (named.some(({ id }) => slack.files.get(id)?.content === undefined)) refuse('file_not_found');
      add({ channel: joined(channel_id), text, thread_ts, files: named, bot_id: 'B900' });
    },
  };

  function answer(call) {
    const { address, parameters, content } = readCall(call);
    const name = address.pathname.split('/').at(-1);
    if (slack.files.has(name)) return Object.assign(slack.files.get(name), { content }) && 'OK';
    try {
      if (call.headers.authorization !== `Bearer ${token}`) refuse('invalid_auth');
      slack.calls.push([name, parameters]);
      return { ok: true, ...(methods[name] ?? refuse('unknown_method'))(parameters) };
    } catch (error) {
      if (error instanceof Refusal) return { ok: false, error: error.message };
      throw error;
    }
  }

  return Object.assign(slack, { add, answer, answerReceiver: (call) => ({ body: answer(call) }) });
}

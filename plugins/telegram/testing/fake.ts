import { checkKeyboard, checkWebhook, readMessageText, readText, refuse, TelegramError } from './fake-rules.ts';

export const PERSON = { id: 1001, is_bot: false, first_name: 'Test', username: 'test_person' };
export const GROUP = { id: -1_002_003_004_005, type: 'supergroup', title: 'Test group' };

const FILE_KINDS = ['Document', 'Photo', 'Video', 'Audio', 'Voice', 'Animation'];
const JSON_FIELDS = ['caption_entities', 'reply_markup', 'reply_parameters'];
const OPT_IN_KINDS = ['chat_member', 'message_reaction', 'message_reaction_count'];
const DOWNLOAD_BYTES = 20 * 2 ** 20;

async function parametersOf(request) {
  const type = request.headers.get('content-type') ?? '';
  if (type.includes('json')) return request.json();
  const fields = type ? await request.formData() : new URL(request.url).searchParams;
  return Object.fromEntries(
    [...fields].map(([name, value]) => [name, JSON_FIELDS.includes(name) ? JSON.parse(value) : value]),
  );
}

/** A call as the test kit, `fakeService` or `startReceiver` records it. */
function toRequest({ url, path, method, headers, bytes, body }) {
  const content = bytes ?? (typeof body === 'object' ? JSON.stringify(body) : body);
  const init = { method, headers: { 'content-type': headers['content-type'] ?? '' } };
  return new Request(new URL(url ?? path, 'https://telegram.test'), {
    ...init,
    body: method === 'GET' ? null : content,
  });
}

/**
 * One bot at Telegram, which can write to `PERSON` and `GROUP`. Serve it with `{ answer: bot.answer }` in the test kit,
 * `fakeService(bot.answer)` or `startReceiver(bot.answerReceiver)`. `post(url, init)` is how it reaches a webhook.
 */
export function createFakeTelegram({ token = '424242:AAH-fake_token-0123456789', post = fetch } = {}) {
  const { is_bot: _, ...privateChat } = PERSON;
  const chats = [{ ...privateChat, type: 'private' }, GROUP];
  const files = new Map();
  const openQueries = new Set();
  let messageCount = 0;
  let allowedKinds = [];

  const bot = {
    token,
    /** The bot's messages that have not been deleted, each with its text as its reader sees it. */
    sent: [],
    /** Each call's `[method, parameters]`. */
    calls: [],
    /** The updates that have not been confirmed. */
    pending: [],
    nextUpdateId: 500,
    webhook: undefined,
    /** How many more messages flood control lets through. */
    allowance: Number.POSITIVE_INFINITY,
  };

  function chatOf({ chat_id: id }) {
    if (id === undefined || id === '') refuse('chat_id is empty');
    return chats.find((chat) => String(chat.id) === String(id)) ?? refuse('chat not found');
  }

  const findSent = (parameters) =>
    bot.sent.find(({ chat, message_id }) => chat === chatOf(parameters) && message_id === parameters.message_id);

  function send(parameters, content) {
    const chat = chatOf(parameters);
    checkKeyboard(parameters.reply_markup);
    if (bot.allowance <= 0) throw new TelegramError(429, 'Too Many Requests: retry after 3', { retry_after: 3 });
    bot.allowance--;
    const message = { message_id: ++messageCount, date: 1_700_000_000, chat };
    bot.sent.push({ ...parameters, ...message, ...content });
    return message;
  }

  async function sendFile(kind, parameters) {
    const given = parameters[kind] ?? refuse(`there is no ${kind} in the request`);
    if (typeof given === 'string' && !files.has(given) && !/^https?:/.test(given))
      refuse('wrong remote file identifier specified');
    if (given.size === 0) refuse('file must be non-empty');
    const caption = readText(parameters.caption, parameters.caption_entities, parameters.parse_mode);
    if (caption.length > 1024) refuse('message caption is too long');
    const file =
      typeof given === 'string' ? given : { name: given.name, bytes: new Uint8Array(await given.arrayBuffer()) };
    return send(parameters, { caption, [kind]: file });
  }

  const methods = {
    ...Object.fromEntries(FILE_KINDS.map((kind) => [`send${kind}`, (given) => sendFile(kind.toLowerCase(), given)])),
    getMe: () => ({ id: Number(token.split(':')[0]), is_bot: true, first_name: 'Bot', username: 'test_bot' }),
    sendMessage: (parameters) => send(parameters, { text: readMessageText(parameters) }),
    sendChatAction: (parameters) => Boolean(chatOf(parameters)),
    editMessageText(parameters) {
      const message = findSent(parameters) ?? refuse('message to edit not found');
      const { reply_markup } = parameters;
      const text = readMessageText(parameters);
      if (JSON.stringify([text, reply_markup]) === JSON.stringify([message.text, message.reply_markup]))
        refuse('message is not modified: specified new message content and reply markup are exactly the same');
      const { message_id, date, chat } = Object.assign(message, { text, reply_markup });
      return { message_id, date, chat, text };
    },
    deleteMessage(parameters) {
      bot.sent.splice(bot.sent.indexOf(findSent(parameters) ?? refuse('message to delete not found')), 1);
      return true;
    },
    answerCallbackQuery: ({ callback_query_id: id }) =>
      openQueries.delete(id) || refuse('query is too old and response timeout expired or query ID is invalid'),
    getFile({ file_id }) {
      const { size, path } = files.get(file_id) ?? refuse('invalid file_id');
      return size > DOWNLOAD_BYTES ? refuse('file is too big') : { file_id, file_unique_id: file_id, file_path: path };
    },
    getUpdates({ offset = 0, limit = 100, allowed_updates = allowedKinds }) {
      if (bot.webhook)
        throw new TelegramError(
          409,
          "Conflict: can't use getUpdates method while webhook is active; use deleteWebhook to delete the webhook first",
        );
      allowedKinds = allowed_updates;
      bot.pending = offset < 0 ? bot.pending.slice(offset) : bot.pending.filter(({ update_id }) => update_id >= offset);
      return bot.pending.slice(0, Math.min(limit, 100));
    },
    setWebhook(parameters) {
      checkWebhook(parameters);
      bot.webhook = parameters;
      allowedKinds = parameters.allowed_updates ?? allowedKinds;
      if (parameters.drop_pending_updates) bot.pending = [];
      return true;
    },
    deleteWebhook() {
      bot.webhook = undefined;
      return true;
    },
    getWebhookInfo: () => ({
      url: bot.webhook?.url ?? '',
      has_custom_certificate: false,
      pending_update_count: bot.pending.length,
    }),
  };

  async function respond(request) {
    const [, isDownload, given, rest] = /^(\/file)?\/bot([^/]+)\/(.+)/.exec(new URL(request.url).pathname) ?? [];
    if (given && given !== token) throw new TelegramError(401, 'Unauthorized');
    const file = isDownload && [...files.values()].find(({ path }) => path === rest);
    if (file) return new Response(file.bytes, { headers: { 'content-type': 'application/octet-stream' } });
    if (isDownload || !Object.hasOwn(methods, rest)) throw new TelegramError(404, 'Not Found');
    const parameters = await parametersOf(request);
    bot.calls.push([rest, parameters]);
    return Response.json({ ok: true, result: await methods[rest](parameters) });
  }

  const answer = (call) =>
    respond(toRequest(call)).catch((error) => {
      if (!(error instanceof TelegramError)) throw error;
      const { status, message: description, parameters } = error;
      return Response.json({ ok: false, error_code: status, description, parameters }, { status });
    });

  return Object.assign(bot, {
    answer,
    async answerReceiver(call) {
      const response = await answer(call);
      const body = new Uint8Array(await response.arrayBuffer());
      return { status: response.status, headers: Object.fromEntries(response.headers), body };
    },

    /** Queues an update, if the bot has asked for its kind. */
    queue(kind, event) {
      const isAllowed = allowedKinds.length > 0 ? allowedKinds.includes(kind) : !OPT_IN_KINDS.includes(kind);
      const update = { update_id: bot.nextUpdateId++, [kind]: event };
      if (isAllowed) bot.pending.push(update);
      return update;
    },
    /** `PERSON` writes to the bot. `content` is a text, or a message's fields. */
    receive(content, chat = chats[0]) {
      const fields = typeof content === 'string' ? { text: content } : content;
      return bot.queue('message', { message_id: ++messageCount, date: 1_700_000_000, chat, from: PERSON, ...fields });
    },
    press({ message_id, date, chat }, data) {
      const id = `query-${bot.nextUpdateId}`;
      openQueries.add(id);
      return bot.queue('callback_query', {
        id,
        from: PERSON,
        chat_instance: '1',
        message: { message_id, date, chat },
        data,
      });
    },
    /** Gives the ids that a message names the file by. */
    addFile(path, bytes, size = bytes.length) {
      const id = `file-${files.size + 1}`;
      files.set(id, { path, bytes, size });
      return { file_id: id, file_unique_id: id };
    },
    /** Posts the pending updates to the webhook, and keeps those that it refuses. Gives the statuses. */
    async deliver() {
      const statuses = [];
      for (const update of bot.webhook ? bot.pending : []) {
        const headers = {
          'content-type': 'application/json',
          'x-telegram-bot-api-secret-token': bot.webhook.secret_token,
        };
        const { status } = await post(bot.webhook.url, { method: 'POST', headers, body: JSON.stringify(update) });
        if (status < 300) bot.pending = bot.pending.filter((other) => other !== update);
        statuses.push(status);
      }
      return statuses;
    },
  });
}

import { describe, expect, onTestFinished, test } from 'vitest';
import { Interpolated } from '../_sdk/index.ts';
import { createStep, runAction, testConnection } from '../_sdk/testing/kit.ts';
import { createTrigger } from '../_sdk/testing/trigger-kit.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { answerButton, deleteMessage, editMessage, showTyping } from './chat-actions.ts';
import { connection } from './connection.ts';
import { getFile } from './get-file.ts';
import { sendFile } from './send-file.ts';
import { sendMessage } from './send-message.ts';
import { createFakeTelegram, GROUP, PERSON } from './testing/fake.ts';
import { update } from './trigger.ts';

const typed = vendorTypes("import type { ApiMethods, Update } from '@grammyjs/types';");
const chatId = String(PERSON.id);
const bytesOf = (text) => new TextEncoder().encode(text);

/** Every call in JSON that a test makes is held to the Bot API's types. */
function setUp() {
  const bot = createFakeTelegram();
  onTestFinished(() => {
    for (const [method, parameters] of bot.calls) {
      const isForm = Object.values(parameters).some((value) => value instanceof Blob);
      if (!isForm && Object.keys(parameters).length > 0)
        typed(`Parameters<ApiMethods<never>['${method}']>[0]`, parameters);
    }
  });
  const options = { answer: bot.answer, connection: { apiKey: bot.token } };
  return {
    bot,
    options,
    run: async (action, input) => (await runAction(action, { chatId, ...input }, options)).output,
  };
}

const styledParts = ({ text, entities }) =>
  entities.map(({ type, offset, length, url }) => [type, text.slice(offset, offset + length), ...(url ? [url] : [])]);

describe('a message', () => {
  const value = '<b>*x*_ & "y" [a](b) `';

  test.each([
    ['text', ['*Hi* ', ''], `*Hi* ${value}`],
    ['html', ['<b>Hi</b> <a href="https://a.test/', '">there</a>'], 'Hi there'],
    ['html', ['<b>Hi</b> ', ''], `Hi ${value}`],
    ['markdown', ['**Hi** ', ''], `Hi ${value}`],
    ['markdown', ['`', '`'], value],
  ])('in %s keeps a value as text', async (format, strings, seen) => {
    const { bot, run } = setUp();
    await run(sendMessage, { format, text: new Interpolated(strings, [value]) });
    expect(bot.sent[0].text).toBe(seen);
  });

  test('in Markdown takes what a model writes, stray signs and all', async () => {
    const { bot, run } = setUp();
    const written =
      '# 😀 Plan\n\n1. **Buy _milk_** at 2*3 snake_case\n   - [x] [shop](https://a.test/b) [here](/nowhere)\n2. a < b &amp; c <br>\n\n```js\nx_y\n```\n> ~~no~~';
    await run(sendMessage, { format: 'markdown', text: new Interpolated(['', ''], [written]) });
    expect(bot.sent[0].text).toBe(
      '😀 Plan\n\n1. Buy milk at 2*3 snake_case\n   • ☑ shop here\n2. a < b & c <br>\n\nx_y\n\nno',
    );
    expect(styledParts(bot.sent[0])).toEqual([
      ['bold', '😀 Plan'],
      ['bold', 'Buy milk'],
      ['italic', 'milk'],
      ['text_link', 'shop', 'https://a.test/b'],
      ['pre', 'x_y'],
      ['blockquote', 'no'],
      ['strikethrough', 'no'],
    ]);
  });

  test("in Markdown encodes a value in a link's address", async () => {
    const { bot, run } = setUp();
    await run(sendMessage, {
      format: 'markdown',
      text: new Interpolated(['[a](', '?q=', ')'], ['https://a.test/', 'x&y )']),
    });
    expect(styledParts(bot.sent[0])).toEqual([['text_link', 'a', 'https://a.test/?q=x%26y%20)']]);
  });

  test.each(['word '.repeat(2000).trim(), `x${'😀'.repeat(5000)}`])(
    'that is long goes in parts, with nothing lost',
    async (text) => {
      const { bot, run } = setUp();
      const input = { text: `**${text}\u200Bx**`, format: 'markdown', replyTo: 3, buttons: [{ text: 'OK' }] };
      expect(await run(sendMessage, input)).toEqual({ messageId: 3, chatId: PERSON.id, messageIds: [1, 2, 3] });
      expect(bot.sent.map((message) => styledParts(message)[0][1]).join('')).toBe(`${text}\u200Bx`);
      expect(bot.sent.map((message) => ['reply_parameters' in message, 'reply_markup' in message])).toEqual([
        [true, false],
        [false, false],
        [false, true],
      ]);
    },
  );

  test('sleeps through flood control, and sends no part twice', async () => {
    const { bot, options } = setUp();
    bot.allowance = 1;
    function answer(call, count) {
      if (count === 4) bot.allowance = 1;
      return bot.answer(call);
    }
    const { sleeps } = await runAction(sendMessage, { chatId, text: `${'a'.repeat(4096)}b` }, { ...options, answer });
    expect(bot.sent.map(({ text }) => text.at(-1))).toEqual(['a', 'b']);
    expect(sleeps.map((delay) => delay >= 3000)).toEqual([true, true]);
  });

  test.each([
    [{ chatId: '5' }, 'chat not found. A person has to write to the bot first'],
    [{ text: ' ' }, 'The text is empty'],
    [{ text: 'a <br> b', format: 'html' }, 'Unsupported start tag "br". Mend the HTML'],
    [{ text: 'x'.repeat(90_000) }, 'more than 20 messages'],
    [{ buttons: [{ text: 'é'.repeat(33) }] }, 'limit of 64 bytes'],
  ])('fails with its reason, and sends nothing', async (input, reason) => {
    const { bot, run } = setUp();
    await expect(run(sendMessage, { text: 'Hi', ...input })).rejects.toThrow(reason);
    expect(bot.sent).toEqual([]);
  });

  test('is edited and deleted, and doing either again does no harm', async () => {
    const { bot, run } = setUp();
    const buttons = [
      { text: 'Yes', data: 'y' },
      { text: 'Open', url: 'https://a.test' },
    ];
    const { messageId } = await run(sendMessage, {
      text: 'Sure?',
      buttons,
      silent: true,
      threadId: 2,
      linkPreview: false,
    });
    const queryId = bot.press(bot.sent[0], 'y').callback_query.id;
    const twice = async (action, input) => [await run(action, input), await run(action, input)].flatMap(Object.values);
    await run(showTyping);
    expect(await twice(answerButton, { queryId, text: 'Thanks' })).toEqual([true, false]);
    expect(await twice(editMessage, { messageId, text: 'Done' })).toEqual([true, false]);
    expect(bot.sent).toMatchObject([{ text: 'Done', reply_markup: undefined }]);
    expect(await twice(deleteMessage, { messageId })).toEqual([true, false]);
  });
});

test('a file is uploaded, sent by its address and downloaded', async () => {
  const { bot, options, run } = setUp();
  const step = createStep(sendFile, options);
  const file = await step.files.create('a,b', { name: 'März.csv', type: 'text/csv' });
  await step.run({ chatId, file, caption: '*a* **b**', format: 'markdown', buttons: [{ text: 'OK' }] });
  await run(sendFile, { file: 'https://a.test/b.png', as: 'photo' });
  expect(bot.sent).toMatchObject([
    {
      document: { name: 'März.csv', bytes: bytesOf('a,b') },
      caption: 'a b',
      caption_entities: [{ type: 'italic' }, { type: 'bold' }],
    },
    { photo: 'https://a.test/b.png' },
  ]);
  await expect(run(sendFile, { file: { ...file, size: 11 * 2 ** 20 }, as: 'photo' })).rejects.toThrow('limit of 10 MB');

  const { output, files } = await runAction(
    getFile,
    { fileId: bot.addFile('voice/file_3.oga', bytesOf('sound')).file_id },
    options,
  );
  expect([output.file.name, output.file.type, files.bytesOf(output.file)]).toEqual([
    'file_3.oga',
    'audio/ogg',
    bytesOf('sound'),
  ]);
});

test('the token goes into the path, also under a proxy, and a wrong one is named', async () => {
  const answer = { ok: true, result: {} };
  const calls = await testConnection(connection, {
    answer,
    connection: { apiKey: '1:abc', baseUrl: 'https://p.test/tg/' },
  });
  expect(calls[0].path).toBe('/tg/bot1:abc/getMe');
  await expect(testConnection(connection, { answer: setUp().bot.answer })).rejects.toThrow(
    "Check the connection's bot token",
  );
});

describe('the trigger, by polling', () => {
  const textsOf = (outputs) => outputs.map(({ text }) => text);

  test('skips what came before it, and then takes every update, however many and whatever their ids', async () => {
    const { bot, options } = setUp();
    const trigger = createTrigger(update, {}, options);
    bot.receive('old');
    bot.receive('older than the publish');
    expect(await trigger.poll()).toEqual([]);
    const texts = Array.from({ length: 230 }, (_, index) => `m${index}`);
    for (const text of texts) bot.receive(text);
    expect(textsOf(await trigger.poll())).toEqual(texts);
    expect([await trigger.poll(), bot.pending]).toEqual([[], []]);
    bot.nextUpdateId = 7;
    bot.receive('after a quiet week');
    expect(textsOf(await trigger.poll())).toEqual(['after a quiet week']);
  });

  test('a test and the list of chats take nothing away, and leave a webhook alone', async () => {
    const { bot, options } = setUp();
    const trigger = createTrigger(update, {}, options);
    for (const chat of [undefined, GROUP, GROUP]) bot.receive('Hi', chat);
    expect(await trigger.test()).toHaveLength(3);
    expect(await createStep(sendMessage, options).choices('chatId')).toEqual([
      { value: chatId, label: 'Test' },
      { value: String(GROUP.id), label: 'Test group' },
    ]);
    expect(bot.pending).toHaveLength(3);
    bot.webhook = { url: 'https://elsewhere.test' };
    expect(await trigger.test()).toEqual([]);
    await expect(trigger.poll()).rejects.toThrow('Another instance or tool receives this bot');
    await trigger.unregister();
    expect(bot.webhook).toBeDefined();
  });

  test('filters by kind and chat, and gives the same fields for each kind', async () => {
    const { bot, options } = setUp();
    const config = {
      kinds: ['message', 'callback_query', 'message_reaction'],
      chats: ['@Test_Person'],
      download: true,
    };
    const trigger = createTrigger(update, config, options);
    await trigger.poll();
    const photo = ['small', 'large'].map((size) => ({
      ...bot.addFile(`photos/${size}.jpg`, bytesOf(size)),
      width: 1,
      height: 1,
    }));
    const { message } = typed('Update', bot.receive({ photo, caption: 'Look' }));
    const { chat, date } = message;
    typed('Update', bot.receive({ document: bot.addFile('documents/a.zip', bytesOf(''), 21 * 2 ** 20) }));
    typed('Update', bot.press(message, 'yes'));
    typed(
      'Update',
      bot.queue('message_reaction', { chat, date, message_id: 1, user: PERSON, old_reaction: [], new_reaction: [] }),
    );
    bot.queue('edited_message', message);
    bot.receive('Elsewhere', GROUP);

    const common = { chatId: PERSON.id, from: PERSON };
    expect(await trigger.poll()).toMatchObject([
      {
        ...common,
        kind: 'message',
        text: 'Look',
        messageId: 1,
        file: { name: 'large.jpg', type: 'image/jpeg' },
        message,
      },
      { ...common, text: '', telegramFileId: 'file-3', file: null },
      { ...common, kind: 'callback_query', text: 'yes', messageId: 1, file: null },
      { ...common, kind: 'message_reaction', messageId: 1 },
    ]);
  });

  test('registers a webhook that the Bot API takes', async () => {
    const { bot, options } = setUp();
    await createTrigger(update, {}, options).register();
    expect(bot.webhook).toMatchObject({ drop_pending_updates: true });
  });
});

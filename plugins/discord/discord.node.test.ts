import { expect, test } from 'vitest';
import { Interpolated } from '../_sdk/index.ts';
import { createStep, reply, runAction } from '../_sdk/testing/kit.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { addReaction, deleteMessage, listMessages, sendByWebhook, sendMessage } from './actions.ts';
import { fakeDiscord } from './testing/fake.ts';

const typed = vendorTypes("import type * as Discord from 'discord-api-types/v10';");
const channel = '10';
const parts = (strings, ...values) => new Interpolated(strings, values);

test('a message keeps values as text, notifies nobody, and is posted once though its step is repeated', async () => {
  const { answer, messages } = fakeDiscord();
  const step = createStep(sendMessage, { answer, idempotencyKey: 'k'.repeat(32) });
  const input = { channel, text: parts`**${'a_b <@1>'}** ${'https://a.test/x_y'} \`${'c_d'}\``, replyTo: '9' };
  const first = await step.run(input);
  expect([first.text, await step.run(input), messages.length]).toEqual([
    '**a\\_b \\<@1\\>** https://a.test/x_y `c_d`',
    first,
    1,
  ]);
  expect(typed('Discord.RESTPostAPIChannelMessageJSONBody', step.calls[0].body).allowed_mentions).toEqual({
    parse: [],
  });
  await expect(step.run({ channel, text: 'x'.repeat(2001) })).rejects.toThrow('Discord takes 2000');
  expect(await step.choices('channel')).toEqual([{ value: '10', label: '#general (Team)' }]);

  await runAction(addReaction, { channel, message: first.id, emoji: '👍' }, { answer });
  expect(messages[0].reaction).toBe('👍');
  await runAction(deleteMessage, { channel, message: first.id }, { answer });
  expect(messages).toEqual([]);
});

test('a webhook posts a file', async () => {
  const connection = { apiKey: 'https://discord.com/api/webhooks/7/hook-token' };
  const step = createStep(sendByWebhook, { answer: fakeDiscord().answer, connection });
  const file = await step.files.create('a,b', { name: 'a.csv', type: 'text/csv' });
  expect((await step.run({ files: [file] })).attachments).toMatchObject([{ filename: 'a.csv', size: 3 }]);
});

test('messages are read in pages, and a rate limit says how long to wait', async () => {
  const { answer, post } = fakeDiscord();
  for (let count = 0; count < 230; count++) post({ content: String(count) });
  const { output } = await runAction(listMessages, { channel, limit: 500 }, { answer });
  expect([output.count, output.messages[0].text, output.messages.at(-1).text]).toEqual([230, '229', '0']);
  await expect(
    runAction(listMessages, { channel }, { answer: reply(429, { retry_after: 1.25 }) }),
  ).rejects.toMatchObject({ retryAfterMs: 1250 });
});

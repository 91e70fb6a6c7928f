import { runInDurableObject } from 'cloudflare:test';
import { expect, test } from 'vitest';
import { createFakeTelegram, GROUP } from '../../../plugins/telegram/testing/fake.ts';
import { api, connect, ok, save, send } from '../../testing/app.ts';
import { node, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';
import { useSettings } from '../../testing/settings.ts';
import { publishTrigger, sourceOfTrigger } from '../testing/sources.ts';

// Telegram stands for every service that has a webhook.

const PUBLIC_URL = 'https://runnel.example.com';

async function setUp(url = PUBLIC_URL) {
  useSettings({ RUNNEL_URL: url });
  const bot = createFakeTelegram({ post: send });
  const service = fakeService(bot.answer);
  const connection = await connect('telegram', { apiKey: bot.token, baseUrl: service.url });
  const documentFor = (config) => workflow({ t: node('trigger/telegram/update', config, { connection }) });
  return { bot, service, connection, documentFor, listen: (config) => publishTrigger(documentFor(config)) };
}

const textsOf = async (trigger, count) => (await trigger.inputs(count)).map(({ text }) => text).sort();

test('publishing registers the webhook, and a delivery that is repeated or forged starts nothing', async () => {
  const { bot, listen } = await setUp();
  bot.receive('before');
  const trigger = await listen();
  expect(bot.webhook.url).toMatch(`${PUBLIC_URL}/hooks/services/`);
  const update = bot.receive('Hi');
  expect(await bot.deliver()).toEqual([200]);
  bot.pending.push(update);
  expect(await bot.deliver()).toEqual([200]);

  const post = async (url, secret, body) =>
    (await send(url, { method: 'POST', headers: { 'x-telegram-bot-api-secret-token': secret }, body })).status;
  const { url, secret_token: secret } = bot.webhook;
  const forged = JSON.stringify({ ...update, update_id: 1 });
  expect(await post(url, 'guess', forged)).toBe(401);
  expect(await post(url, secret, '{')).toBe(400);
  expect(await post(`/hooks/services/${'0'.repeat(24)}`, secret, forged)).toBe(404);
  expect(await textsOf(trigger, 1)).toEqual(['Hi']);
  expect((await trigger.state()).poll).toMatchObject({ by: 'webhook', error: null });
});

test('workflows on one bot share its webhook, which goes with the last of them', async () => {
  const { bot, listen } = await setUp();
  const [all, ofGroup] = [await listen(), await listen({ chats: [String(GROUP.id)] })];
  bot.receive('private');
  bot.receive('group', GROUP);
  await bot.deliver();
  expect([await textsOf(all, 2), await textsOf(ofGroup, 1)]).toEqual([['group', 'private'], ['group']]);
  expect(bot.calls.filter(([method]) => method === 'setWebhook')).toHaveLength(1);

  await ok('DELETE', `/workflows/${all.id}`);
  expect(bot.webhook).toBeDefined();
  await save(ofGroup.id, workflow({}));
  await ok('POST', `/workflows/${ofGroup.id}/publish`);
  expect(bot.webhook).toBeUndefined();
});

test('switching the workflow off removes the webhook, and switching it on gets what came meanwhile', async () => {
  const { bot, listen } = await setUp();
  const trigger = await listen();
  await ok('PATCH', `/workflows/${trigger.id}`, { enabled: false });
  expect(bot.webhook).toBeUndefined();
  bot.receive('meanwhile');
  await ok('PATCH', `/workflows/${trigger.id}`, { enabled: true });

  useSettings({ RUNNEL_TRIGGERS_OFF: 'true' });
  expect(await bot.deliver()).toEqual([503]);
  useSettings({ RUNNEL_TRIGGERS_OFF: 'false' });
  await bot.deliver();
  expect(await textsOf(trigger, 1)).toEqual(['meanwhile']);
});

test('with no public address it polls, and moving between the two loses and repeats nothing', async () => {
  const { bot, listen } = await setUp('http://127.0.0.1:8787');
  const trigger = await listen({ every: '1d' });
  bot.receive('a');
  expect([await trigger.poll(), bot.webhook]).toEqual([1, undefined]);
  bot.receive('b');
  useSettings({ RUNNEL_URL: PUBLIC_URL });
  await trigger.poll();
  expect(await bot.deliver()).toEqual([200, 200]);
  bot.receive('c');
  useSettings({ RUNNEL_URL: 'https://localhost' });
  expect([await trigger.poll(), bot.webhook]).toEqual([1, undefined]);
  expect(await textsOf(trigger, 3)).toEqual(['a', 'b', 'c']);
});

test('a registration that fails is shown and tried again, and another bot gets a webhook of its own', async () => {
  const { bot, service, connection, listen } = await setUp();
  service.answer = () => 502;
  const trigger = await listen();
  expect(await trigger.state()).toMatchObject({
    nextAt: expect.any(String),
    poll: { error: expect.stringContaining('502') },
  });
  service.answer = bot.answer;
  await trigger.poll();
  bot.receive('first bot');
  await bot.deliver();

  const other = createFakeTelegram({ token: '777:another-token-0123', post: send });
  service.answer = other.answer;
  await ok('PUT', `/connections/${connection}`, { values: { apiKey: other.token, baseUrl: service.url } });
  await trigger.poll();
  // Its update has the id that the first bot's had.
  other.receive('second bot');
  bot.receive('no longer wanted');
  expect([await other.deliver(), await bot.deliver()]).toEqual([[200], [401]]);
  expect(await textsOf(trigger, 2)).toEqual(['first bot', 'second bot']);
});

test('an item whose file cannot be fetched waits without holding up others, and its run gets the file later', async () => {
  const { bot, service, listen } = await setUp();
  const trigger = await listen({ download: true });
  const bytes = Uint8Array.of(0, 255, 128);
  service.answer = (call) => (call.url.pathname.startsWith('/file/') ? 403 : bot.answer(call));
  bot.receive({ caption: 'file', document: { ...bot.addFile('documents/file_1', bytes), file_name: 'a.bin' } });
  bot.receive('plain');
  await bot.deliver();
  expect(await textsOf(trigger, 1)).toEqual(['plain']);
  await expect
    .poll(async () => (await trigger.state()).poll)
    .toMatchObject({ waiting: 1, error: expect.stringContaining('403') });
  expect(
    await runInDurableObject(
      await sourceOfTrigger(trigger.id),
      (_, { storage }) => storage.kv.get('state').pausedUntil,
    ),
  ).toBeUndefined();

  service.answer = bot.answer;
  await trigger.poll();
  const { file } = (await trigger.inputs(2)).find(({ text }) => text === 'file');
  expect([file.name, (await api('GET', `/files/${file.fileId}`)).bytes]).toEqual(['a.bin', bytes]);
  expect((await trigger.state()).poll).toMatchObject({ waiting: 0, error: null });
});

import { expect, onTestFinished, test } from 'vitest';
import { Interpolated } from '../_sdk/index.ts';
import { createStep, runAction } from '../_sdk/testing/kit.ts';
import { createTrigger } from '../_sdk/testing/trigger-kit.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { addReaction, deleteMessage, updateMessage } from './change-message.ts';
import { findUser } from './find-user.ts';
import { listMessages } from './list-messages.ts';
import { sendMessage } from './send-message.ts';
import { createFakeSlack } from './testing/fake.ts';
import { newMessage } from './trigger.ts';
import { uploadFile } from './upload-file.ts';

const typed = vendorTypes("import type { WebClient } from '@slack/web-api';");
const NOT_TEXT = ['limit', 'length', 'blocks', 'files', 'exclude_archived'];

/** Every call that a test makes is held to the types of Slack's own client. */
function setUp() {
  const slack = createFakeSlack();
  onTestFinished(() => {
    for (const [method, given] of slack.calls) {
      const entries = Object.entries(given).map(([name, value]) => [
        name,
        NOT_TEXT.includes(name) && typeof value === 'string' ? JSON.parse(value) : value,
      ]);
      typed(`Parameters<WebClient['${method.replace('.', "']['")}']>[0]`, Object.fromEntries(entries));
    }
  });
  const options = { answer: slack.answer, connection: { apiKey: slack.token } };
  return {
    slack,
    options,
    run: async (action, input) => (await runAction(action, { channel: '#sales', ...input }, options)).output,
  };
}

test("a message is updated, reacted to and deleted by its channel's name, and a repeat does no harm", async () => {
  const { slack, run } = setUp();
  const { ts } = await run(sendMessage, { text: 'Old', blocks: [{ type: 'divider' }] });
  expect(await run(updateMessage, { ts, text: new Interpolated(['New ', ''], ['<!here>']) })).toEqual({
    ts,
    channel: 'C100',
  });
  const twice = async (action, input) => [await run(action, input), await run(action, input)].flatMap(Object.values);
  expect(await twice(addReaction, { ts, emoji: ':eyes:' })).toEqual([true, false]);
  expect(slack.messages).toMatchObject([{ text: 'New &lt;!here&gt;', blocks: [], reactions: [{ name: 'eyes' }] }]);
  expect(await twice(deleteMessage, { ts })).toEqual([true, false]);
  await expect(run(deleteMessage, { ts: slack.add({ text: 'Mine' }).ts })).rejects.toThrow('cant_delete_message');
});

test('a channel and a thread are read over several pages, each message once', async () => {
  const { slack, run } = setUp();
  const first = slack.add({ text: 'first' });
  for (let index = 0; index < 250; index++) {
    slack.add({ text: `top ${index}` });
    slack.add({ text: `reply ${index}`, thread_ts: first.ts });
  }
  const top = await run(listMessages, { since: first.ts });
  expect([top.count, top.hasMore, top.messages[0].text]).toEqual([250, false, 'top 249']);
  const thread = await run(listMessages, { threadTs: first.ts });
  expect([thread.count, thread.messages[0].sentAt]).toEqual([251, '2023-11-14T22:13:21.000Z']);
  expect(await run(listMessages, { since: '2023-11-14T22:21:36Z', limit: 2 })).toMatchObject({
    count: 2,
    hasMore: true,
  });
});

test.each([
  [{ channel: 'secret' }, 'For a private one, give its id'],
  [{ channel: '#general' }, 'Invite the app'],
  [{ since: 'lately' }, '"lately" is not a time'],
])('reading with %j fails with its reason', async (input, reason) => {
  await expect(setUp().run(listMessages, input)).rejects.toThrow(reason);
});

test('a person is found by email or id, or is not', async () => {
  const { run } = setUp();
  const person = {
    found: true,
    id: 'U100',
    name: 'Test Person',
    displayName: null,
    email: 'person@example.com',
    timezone: 'UTC',
  };
  for (const user of [person.email, person.id]) expect(await run(findUser, { user })).toEqual(person);
  for (const user of ['nobody@example.com', 'U1'])
    expect(await run(findUser, { user })).toMatchObject({ found: false, id: null });
});

test('a file is uploaded, and then shared', async () => {
  const { slack, options } = setUp();
  const step = createStep(uploadFile, options);
  const file = await step.files.create('ü,b', { name: 'März.csv', type: 'text/csv' });
  const { id } = await step.run({ channel: 'C100', file, comment: 'Here' });
  expect([slack.files.get(id), slack.messages]).toMatchObject([
    { name: file.name, content: 'ü,b' },
    [{ text: 'Here', files: [{ id }] }],
  ]);
});

test("the trigger starts once for each person's message, through a failed page and a late arrival", async () => {
  const { slack, options } = setUp();
  let failsAtPage = false;
  const answer = (call) =>
    failsAtPage && call.query.cursor ? { ok: false, error: 'ratelimited' } : slack.answer(call);
  const trigger = createTrigger(newMessage, { channel: '#sales' }, { ...options, answer });
  const texts = async () => (await trigger.poll()).map(({ text }) => text);
  for (const text of ['older', 'old']) slack.add({ text });
  expect([await texts(), await texts()]).toEqual([[], []]);

  const written = Array.from({ length: 230 }, (_, index) => slack.add({ text: `m${index}` }));
  slack.add({ text: 'from an app', bot_id: 'B1' });
  slack.add({ text: 'has joined', subtype: 'channel_join' });
  failsAtPage = true;
  await expect(texts()).rejects.toThrow('ratelimited');
  failsAtPage = false;
  expect((await texts()).sort()).toEqual(written.map(({ text }) => text).sort());
  slack.add({ text: 'late', ts: written.at(-5).ts.replace(/100$/, '200') });
  expect([await texts(), await texts()]).toEqual([['late'], []]);
  expect((await trigger.test()).at(-1).text).toBe('m229');
});

import { WebClient } from '@slack/web-api';
import { expect, test } from 'vitest';
import { Interpolated } from '../_sdk/index.ts';
import { createStep, inTurn, reply, runAction, TEST_KEY, testConnection } from '../_sdk/testing/kit.ts';
import { expectSameAsSdk } from '../_sdk/testing/vendor-sdk.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { connection } from './connection.ts';
import { sendMessage } from './send-message.ts';
import { answers } from './testing/answers.ts';

const typed = vendorTypes("import type * as Slack from '@slack/web-api';");
const answer = typed('Slack.ChatPostMessageResponse', answers['send-message']);
const message = { channel: '#sales', text: 'Grüße' };

test('send-message posts JSON where the SDK posts a form with the same fields', async () => {
  const fields = typed('Slack.ChatPostMessageArguments', { ...message, thread_ts: '1.2' });
  const sdk = (origin) => new WebClient(TEST_KEY, { slackApiUrl: `${origin}/api/` }).chat.postMessage(fields);
  const { output, calls } = await expectSameAsSdk(sendMessage, { ...message, threadTs: '1.2' }, { answer, sdk });
  expect(calls[0].headers['content-type']).toBe('application/json; charset=utf-8');
  expect(output).toEqual({ ts: '1700000000.000100', channel: 'C123' });
});

test('blocks are sent whole, and an empty thread is not sent', async () => {
  const blocks = [{ type: 'section', text: { type: 'mrkdwn', text: '*Hi*' } }];
  const { calls } = await runAction(sendMessage, { ...message, blocks, threadTs: '' }, { answer });
  expect(calls[0].body).toEqual(typed('Slack.ChatPostMessageArguments', { ...message, blocks }));
});

test.each([
  [new Interpolated(['<@U1> got ', ''], ['<!channel> & co']), '<@U1> got &lt;!channel&gt; &amp; co'],
  [new Interpolated(['', ''], ['<@U1> hello']), '<@U1> hello'],
])('a value inside text is escaped, and a template alone is markup', async (text, sent) => {
  const { calls } = await runAction(sendMessage, { channel: 'C1', text }, { answer });
  expect(calls[0].body.text).toBe(sent);
});

test.each([
  [{ error: 'not_in_channel' }, {}, { retry: false, message: expect.stringMatching(/not_in_channel.*Invite/) }],
  [{ error: 'missing_scope', needed: 'chat:write' }, {}, { message: expect.stringContaining('scope chat:write') }],
  [{ error: 'internal_error' }, {}, { retry: true }],
  [{ error: 'ratelimited' }, { 'retry-after': '3' }, { retryAfterMs: 3000 }],
  [{ error: 'rate_limited' }, {}, { retryAfterMs: 60_000 }],
])('a 200 with %j fails', async (body, headers, failure) => {
  const refusal = reply(200, typed('Slack.ChatPostMessageResponse', { ok: false, ...body }), headers);
  await expect(runAction(sendMessage, message, { answer: refusal })).rejects.toMatchObject(failure);
});

test('channels are listed from every page', async () => {
  const page = (name, next_cursor) =>
    typed('Slack.ConversationsListResponse', {
      ok: true,
      channels: [{ id: `C-${name}`, name }],
      response_metadata: { next_cursor },
    });
  const step = createStep(sendMessage, { answer: inTurn(page('a', 'x='), page('b', '')) });
  expect(await step.choices('channel')).toEqual([
    { value: 'C-a', label: '#a' },
    { value: 'C-b', label: '#b' },
  ]);
  expect(step.calls[1]).toMatchObject({
    path: '/conversations.list',
    query: { cursor: 'x=', exclude_archived: 'true' },
  });
});

test('the connection test reads ok, not the status', async () => {
  expect(await testConnection(connection, { answer: { ok: true } })).toMatchObject([{ path: '/auth.test' }]);
  await expect(testConnection(connection, { answer: { ok: false, error: 'invalid_auth' } })).rejects.toThrow(
    /invalid_auth/,
  );
});

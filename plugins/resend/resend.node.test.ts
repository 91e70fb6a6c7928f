import { Resend } from 'resend';
import { expect, test } from 'vitest';
import { Interpolated } from '../_sdk/index.ts';
import { createStep, reply, runAction, TEST_KEY, testConnection } from '../_sdk/testing/kit.ts';
import { expectSameAsSdk } from '../_sdk/testing/vendor-sdk.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { connection } from './connection.ts';
import { sendEmail } from './send-email.ts';

const typed = vendorTypes("import type { CreateEmailOptions, ErrorResponse } from 'resend';");
const answer = { id: 'email-1' };
const email = { from: 'shop@example.com', to: ['jo@example.com'], subject: 'Hello', text: 'Hi' };
const refusal = (statusCode, name) =>
  reply(statusCode, typed('ErrorResponse', { statusCode, name, message: `It is ${name}` }));

test('send-email sends every field, under the key of its own step', async () => {
  const fields = typed('CreateEmailOptions', {
    ...email,
    html: '<p>Hi</p>',
    cc: ['cc@example.com'],
    bcc: ['bcc@example.com'],
    replyTo: ['help@example.com'],
    scheduledAt: 'in 1 hour',
    topicId: 'topic-1',
  });
  const sdk = (baseUrl) => new Resend(TEST_KEY, { baseUrl }).emails.send(fields, { idempotencyKey: 'step-key' });
  const { output } = await expectSameAsSdk(sendEmail, fields, { answer, sdk, headers: ['idempotency-key'] });
  expect(output).toEqual(answer);
});

test("the connection's sender, names with commas, values in HTML and a subject of two lines", async () => {
  const input = {
    to: '"Doe, Jo" <jo@example.com>, sam@example.com,',
    cc: '',
    subject: 'Order\r\nBcc: x',
    html: new Interpolated(['<p>', '</p>'], ['<script>']),
  };
  const { calls } = await runAction(sendEmail, input, { answer, connection: { from: 'shop@example.com' } });
  expect(calls[0].body).toEqual({
    from: 'shop@example.com',
    to: ['"Doe, Jo" <jo@example.com>', 'sam@example.com'],
    subject: 'Order Bcc: x',
    html: '<p>&lt;script&gt;</p>',
  });
});

test('files are attached in base64', async () => {
  const step = createStep(sendEmail, { answer });
  const file = await step.files.create(new Uint8Array([0, 255, 1]), { name: 'a.bin', type: 'application/zip' });
  await step.run({ ...email, attachments: [file] });
  expect(step.calls[0].body.attachments).toEqual([
    { filename: 'a.bin', content_type: 'application/zip', content: 'AP8B' },
  ]);
});

test.each([
  [{ from: '' }, /no sender/],
  [{ to: ' ' }, /no recipient/],
  [{ text: '' }, /no content/],
  [{ attachments: [{ fileId: 'f', name: 'a', type: 'text/csv', size: 11 * 2 ** 20 }] }, /limit of 10 MB/],
])('%j is refused before anything is sent', async (change, message) => {
  const step = createStep(sendEmail, { answer });
  await expect(step.run({ ...email, ...change })).rejects.toThrow(message);
  expect(step.calls).toEqual([]);
});

test.each([
  ['concurrent_idempotent_requests', true],
  ['invalid_idempotent_request', false],
])('a 409 for %s is retried: %s', async (name, retry) => {
  const failure = { retry, message: `service.test answered 409: It is ${name}` };
  await expect(runAction(sendEmail, email, { answer: refusal(409, name) })).rejects.toMatchObject(failure);
});

test('a key that may only send passes the connection test, and a wrong one does not', async () => {
  expect(await testConnection(connection, { answer: refusal(401, 'restricted_api_key') })).toHaveLength(1);
  expect(await testConnection(connection, { answer: {} })).toMatchObject([{ method: 'GET', path: '/domains' }]);
  await expect(testConnection(connection, { answer: refusal(401, 'invalid_api_key') })).rejects.toThrow(
    /invalid_api_key/,
  );
});

import { expect, onTestFinished, test } from 'vitest';
import { Interpolated } from '../_sdk/index.ts';
import { createStep, testConnection } from '../_sdk/testing/kit.ts';
import { connection } from './connection.ts';
import { send } from './send.ts';
import { startMailServer } from './testing/fake.ts';

const email = { to: ['a@example.org'], subject: 'Hi', text: 'Hello' };

async function setUp(values = {}) {
  const server = await startMailServer();
  onTestFinished(server.stop);
  const options = { connection: { ...server.values, ...values } };
  return { server, options, step: createStep(send, options) };
}

test('an email arrives as it was written, and values stay text in its headers and its HTML', async () => {
  const { server, step } = await setUp();
  const file = await step.files.create('a;ü\nb\r\n', { name: 'März "1".csv', type: 'text/csv' });
  const output = await step.run({
    to: '"Doe, Jo" <jo@example.org>; b@example.org\nc@example.org',
    bcc: ['hidden@example.org'],
    subject: 'Grüße 😀\r\nBcc: thief@example.net',
    text: 'One\n.\nTwo',
    html: new Interpolated(['<p>', '</p>'], ['<script>']),
    attachments: file,
    inReplyTo: '<first@example.org>',
  });
  const recipients = ['jo', 'b', 'c', 'hidden'].map((name) => `${name}@example.org`);
  expect(output).toEqual({ messageId: '<step-key@example.com>', accepted: recipients });
  const [mail] = server.mails;
  expect(mail).toMatchObject({
    recipients,
    from: { address: 'shop@example.com' },
    to: [{ name: 'Doe, Jo' }, { address: 'b@example.org' }, { address: 'c@example.org' }],
    subject: 'Grüße 😀 Bcc: thief@example.net',
    messageId: output.messageId,
    references: '<first@example.org>',
    attachments: [{ filename: file.name, mimeType: 'text/csv' }],
  });
  expect([mail.text.trim(), mail.html.trim()]).toEqual(['One\n.\nTwo', '<p>&lt;script&gt;</p>']);
  expect(new Uint8Array(mail.attachments[0].content)).toEqual(step.files.bytesOf(file));
  expect(mail.raw.toString()).not.toContain('hidden@');
});

test('a recipient who is refused fails the step, and a retry writes to that one alone', async () => {
  const { server, step } = await setUp();
  const input = { ...email, cc: ['busy@example.org'] };
  server.refused.set('busy@example.org', 451);
  const message = expect.stringContaining('went to a@example.org, but was refused for busy@example.org (451');
  await expect(step.run(input)).rejects.toMatchObject({ message, retry: true });
  server.refused.clear();
  expect((await step.run(input)).accepted).toEqual(['a@example.org', 'busy@example.org']);
  expect(server.mails.map(({ recipients }) => recipients)).toEqual([['a@example.org'], ['busy@example.org']]);
});

test.each([
  [{ to: ['a@example.org b@example.org'] }, 'is not one email address', false],
  [{ to: ['a@example.org', 'nobody'] }, '"nobody" is not one email address', false],
  [{ to: ['nobody', 'a@example.org'] }, 'nobody', false],
  [{ to: [''] }, 'no recipient', false],
  [{ text: '' }, 'no content', false],
  [{ from: 'boss@example.net' }, '553', false],
  [{ to: ['gone@example.org'] }, '550', false],
  [{ to: ['full@example.org'] }, '452', true],
  [{ attachments: [{ fileId: 'a', name: 'a', type: 'a/b', size: 19 * 2 ** 20 }] }, 'limit of 18 MB', false],
])('%j fails with its reason, and nothing is sent', async (input, reason, retry) => {
  const { server, step } = await setUp();
  server.refused.set('gone@example.org', 550).set('full@example.org', 452);
  await expect(step.run({ ...email, ...input })).rejects.toMatchObject({
    message: expect.stringContaining(reason),
    retry,
  });
  expect(server.mails).toEqual([]);
});

test('the test logs in, and no password goes to a server that will not encrypt', async () => {
  const { server, options } = await setUp();
  const testWith = (values) => testConnection(connection, { connection: { ...options.connection, ...values } });
  await expect(testWith({ security: 'auto' })).rejects.toThrow('No encrypted connection');
  expect(server.logins).toEqual([]);
  await testWith({});
  await expect(testWith({ password: 'wrong' })).rejects.toThrow('refused the user or the password');
  await server.stop();
  await expect(testWith({})).rejects.toMatchObject({ message: expect.stringContaining('ECONNREFUSED'), retry: true });
});

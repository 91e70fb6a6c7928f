import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { googleTests } from '../_google/testing/kit.ts';
import { connectionContext } from '../_sdk/testing/kit.ts';
import { openAttachment } from './attachment.ts';
import { connection } from './connection.ts';
import { changeLabels, findEmails, getEmail, trashEmail } from './mailbox.ts';
import { newEmail } from './new-email.ts';
import { reply, sendEmail } from './send.ts';

const method = (pattern, name, result) => [
  pattern,
  `gmail_v1.Params$Resource$Users$${name}`,
  `gmail_v1.Schema$${result}`,
];
const newGoogle = googleTests('gmail', {
  api: { gmail_v1: 'gmail' },
  listParameters: ['historyTypes', 'labelIds'],
  methods: [
    method(/profile$/, 'Getprofile', 'Profile'),
    method(/^GET .*labels$/, 'Labels$List', 'ListLabelsResponse'),
    method(/labels$/, 'Labels$Create', 'Label'),
    method(/history$/, 'History$List', 'ListHistoryResponse'),
    method(/drafts$/, 'Drafts$Create', 'Draft'),
    method(/send$/, 'Messages$Send', 'Message'),
    method(/modify$/, 'Messages$Modify', 'Message'),
    method(/trash$/, 'Messages$Trash', 'Message'),
    method(/attachments/, 'Messages$Attachments$Get', 'MessagePartBody'),
    method(/messages$/, 'Messages$List', 'ListMessagesResponse'),
    method(/messages/, 'Messages$Get', 'Message'),
  ],
});

const addressesOf = (list = []) => list.map(({ address }) => address);
const letter = { to: 'jo@example.com', subject: 'Hello', text: 'Hi' };

describe('sending', () => {
  test('keeps names, blind copies and any text, and a subject adds no header', async () => {
    const { google, run } = newGoogle();
    const input = {
      to: '"Doe, Jø" <jo@example.com>, bo@example.com',
      bcc: ['cy@example.com'],
      html: '<b>Grüße 😀</b>',
    };
    await run(sendEmail, { ...input, subject: 'Größe\r\nBcc: eve@example.com' });
    const [email] = google.gmail.sent;
    expect(email).toMatchObject({
      to: [{ name: 'Doe, Jø', address: 'jo@example.com' }, { address: 'bo@example.com' }],
      subject: 'Größe Bcc: eve@example.com',
    });
    expect([addressesOf(email.bcc), email.html.trim()]).toEqual([['cy@example.com'], input.html]);
  });

  test.each([
    [{ to: [] }, 'no recipient'],
    [{ to: 'Jo' }, '"Jo" in "to" is not an email address'],
    [{ cc: 'a@example.com b@example.com' }, 'is not an email address'],
    [{ to: ['a@example.com\nBcc: eve@example.com'] }, 'line break'],
    [{ text: '' }, 'no content'],
    [{ attachments: { fileId: 'f', name: 'a', type: 'a/b', size: 11 * 2 ** 20 } }, 'over the limit of 10 MB'],
  ])('refuses bad input %#', async (input, message) => {
    const { google, run } = newGoogle();
    await expect(run(sendEmail, { ...letter, ...input })).rejects.toThrow(message);
    expect(google.gmail.sent).toEqual([]);
  });

  test.each([
    [100, false],
    [100, true],
    [1_000_000, false],
    [1_000_000, true],
  ])('carries an attachment of %i bytes, as a draft: %s', async (size, asDraft) => {
    const { google, step } = newGoogle();
    const [sending, bytes] = [step(sendEmail), randomBytes(size)];
    const file = await sending.files.create(bytes, { name: 'Årsrapport.pdf', type: 'application/pdf' });
    const { draftId } = await sending.run({ ...letter, attachments: file, asDraft });
    const { sent, drafts } = google.gmail;
    expect([sent.length, drafts.length, draftId !== null]).toEqual([Number(!asDraft), Number(asDraft), asDraft]);
    const [{ filename, content }] = [...sent, ...drafts][0].attachments;
    expect([filename, bytes.equals(Buffer.from(content))]).toEqual(['Årsrapport.pdf', true]);
  });

  test('a reply stays in its thread, and goes to all but oneself', async () => {
    const { google, run } = newGoogle();
    const { id, threadId } = google.gmail.receive({
      subject: 'Offer',
      'reply-to': 'desk@example.com',
      to: 'ME@example.com, bo@example.com',
      cc: 'cy@example.com, bo@example.com',
      references: '<first@example.com>',
      text: 'Well?',
    });
    const answer = await run(reply, { messageId: id, text: 'Yes', toAll: true });
    await run(reply, { messageId: answer.id, text: 'One more thing' });
    const [first, second] = google.gmail.sent;
    expect([answer.threadId, first.references]).toEqual([threadId, `<first@example.com> <${id}@example.com>`]);
    expect([first.to, first.cc, second.to].map(addressesOf)).toEqual([
      ['desk@example.com'],
      ['bo@example.com', 'cy@example.com'],
      ['desk@example.com'],
    ]);
    expect(second.subject).toBe('Re: Offer');
  });
});

describe('reading', () => {
  test.each([
    ['UTF-8', { text: 'Grüße\r\nJo' }, 'Grüße\nJo'],
    ['Latin-1', { text: Buffer.from('Grüße', 'latin1'), charset: 'iso-8859-1' }, 'Grüße'],
    ['UTF-8 that says Latin-1', { text: 'Grüße', charset: 'iso-8859-1' }, 'Grüße'],
    ['Latin-1 that says nothing', { text: Buffer.from('Grüße', 'latin1') }, 'Grüße'],
    ['ISO-2022-JP', { text: '\x1b$BF|K\\\x1b(B', charset: 'iso-2022-jp' }, '日本'],
    [
      'HTML alone',
      { html: '<style>p{}</style><h1>Sum</h1><table><tr><td>4</td><td>2 &amp; 3</td></table>' },
      'Sum\n\n4\n2 & 3',
    ],
  ])('gives the text of mail in %s', async (_, email, text) => {
    const { google, run } = newGoogle();
    expect((await run(getEmail, { messageId: google.gmail.receive(email).id })).text).toBe(text);
  });

  test('gives attachments as files when asked to, and never as the text', async () => {
    const { google, step } = newGoogle();
    const files = [
      { name: 'a.bin', type: 'application/octet-stream', content: randomBytes(70_000) },
      { name: 'b.txt', type: 'text/plain', content: Buffer.from('Not the body') },
    ];
    const { id } = google.gmail.receive({ from: '"Doe, Jo" <jo@example.com>', text: 'See', html: '<p>See</p>', files });
    const getting = step(getEmail);
    expect(await getting.run({ messageId: id })).toMatchObject({
      from: { name: 'Doe, Jo', address: 'jo@example.com' },
      text: 'See',
      attachments: [{ name: 'a.bin', size: 70_000 }, { name: 'b.txt' }],
      files: [],
    });
    const downloaded = (await getting.run({ messageId: id, download: true })).files;
    expect(downloaded.map((file, index) => files[index].content.equals(getting.files.bytesOf(file)))).toEqual([
      true,
      true,
    ]);
  });

  test('an attachment is the same however its answer is cut up, and one that is cut short fails', async () => {
    async function read(text, size) {
      const pieces = text.match(new RegExp(`[^]{1,${size}}`, 'g')).map((piece) => Buffer.from(piece));
      const { context } = connectionContext(connection, {
        connection: newGoogle().google.valuesFor('gmail', 'https://service.test'),
        answer: () => new Response(ReadableStream.from(pieces)),
      });
      return new Response(await openAttachment(context.http, 'm', 'a')).text();
    }
    for (const size of [1, 2, 3, 5, 7])
      expect(await read('{\n  "size": 8,\n  "data": "Pz8_Pj4-YWI\\u003d"\n}', size)).toBe('???>>>ab');
    await expect(read('{"data": "Pz8_', 5)).rejects.toMatchObject({ retry: true });
  });

  test('finds emails over several pages, and labels and bins them', async () => {
    const { google, run } = newGoogle({ pageSize: 2 });
    const ids = [1, 2, 3, 4, 5].map((number) => google.gmail.receive({ subject: `Order ${number}`, text: 'x' }).id);
    const found = async (input) => (await run(findEmails, input)).emails.map(({ subject }) => subject.at(-1)).join('');
    for (const messageId of ids.slice(0, 2))
      await run(changeLabels, { messageId, label: 'Done/2027', remove: 'unread' });
    await run(trashEmail, { messageId: ids[4] });
    expect([
      await found({ limit: 3 }),
      await found({ search: 'is:unread' }),
      await found({ label: 'done/2027' }),
    ]).toEqual(['432', '43', '21']);
    await expect(found({ label: 'Dnoe' })).rejects.toThrow('no label "Dnoe"');
  });
});

describe('the trigger', () => {
  async function watching(config, prepare) {
    const { google, trigger } = newGoogle({ pageSize: 2 });
    const old = google.gmail.receive({ subject: 'Old', text: 'x', at: Date.now() - 60_000 });
    prepare?.(google.gmail);
    const watcher = trigger(newEmail, config);
    expect(await watcher.poll()).toEqual([]);
    const receive = (subject, more) => google.gmail.receive({ subject, text: 'x', ...more });
    const poll = async () => (await watcher.poll()).map(({ subject }) => subject).join();
    return { gmail: google.gmail, old, watcher, receive, poll };
  }

  test('gives each email that arrives once, whatever its date, and no draft or old one', async () => {
    const { gmail, old, receive, poll, watcher } = await watching();
    receive('A');
    receive('B', { at: 0 });
    receive('Spam', { labelIds: ['SPAM'] });
    receive('Draft', { labelIds: ['INBOX', 'DRAFT'] });
    gmail.messages.delete(receive('Deleted').id);
    gmail.relabel(receive('Archived').id, { removeLabelIds: ['INBOX'] });
    gmail.relabel(old.id, { addLabelIds: ['INBOX'] });
    expect([await poll(), await poll()]).toEqual(['A,B,Archived', '']);
    expect(await watcher.test()).not.toEqual([]);
  });

  test('loses and repeats nothing when the history has expired', async () => {
    const { gmail, receive, poll } = await watching();
    receive('A');
    expect(await poll()).toBe('A');
    for (const subject of 'BCD') receive(subject);
    gmail.expireHistory();
    expect(await poll()).toBe('B,C,D');
    receive('E');
    expect(await poll()).toBe('E');
  });

  test('starts afresh when the connection leads to another mailbox', async () => {
    const { gmail, receive, poll } = await watching();
    receive('Theirs, from before');
    gmail.profile.emailAddress = 'other@example.com';
    expect(await poll()).toBe('');
    receive('New');
    expect(await poll()).toBe('New');
  });

  test('with a label, gives old mail that gets it', async () => {
    let label;
    const { gmail, old, receive, poll } = await watching({ label: 'To do' }, ({ addLabel }) => {
      label = addLabel('To do');
    });
    receive('Other');
    gmail.relabel(old.id, { addLabelIds: [label.id] });
    expect(await poll()).toBe('Old');
  });

  test('with a search, waits for an email that searches do not find yet', async () => {
    const { receive, poll } = await watching({ search: 'invoice' });
    receive('Hello');
    const invoice = receive('Invoice 7', { isIndexed: false });
    await expect(poll()).rejects.toMatchObject({ retry: true });
    invoice.isIndexed = true;
    expect(await poll()).toBe('Invoice 7');
  });
});

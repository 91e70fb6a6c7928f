import { env } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import worker from '../../index.ts';
import { api, create, listAll, ok } from '../../testing/app.ts';
import { node, workflow } from '../../testing/documents.ts';
import { useSettings } from '../../testing/settings.ts';
import { publishTrigger } from '../testing/sources.ts';

const documentFor = (config) => workflow({ t: node('trigger/email', config) });
const bytesOf = (text) => new TextEncoder().encode(text);
const plain = ({ from = 'a@example.org', text = 'Hello', extra = [] } = {}) =>
  [...extra, `From: ${from}`, 'Message-ID: <1@example.org>', 'Subject: Hi', '', text].join('\r\n');

const INVOICE = [
  'From: =?iso-8859-1?q?M=FCller?= <m@example.org>',
  'To: Team: a@example.com, "B, b" <b@example.com>;',
  'Reply-To: billing@example.org',
  'Subject: =?utf-8?b?R3LDvMOfZQ==?=',
  ' =?utf-8?q?_=F0=9F=98=80?=',
  'Date: Tue, 1 Jan 2030 10:00:00 +0100',
  'Message-ID: <invoice@example.org>',
  'Content-Type: multipart/mixed; boundary=b',
  '',
  '--b',
  'Content-Type: text/html; charset=windows-1252',
  'Content-Transfer-Encoding: quoted-printable',
  '',
  '<table><tr><td>Item 1</td><td>5 =80</td></tr></table>',
  '--b',
  'Content-Type: application/pdf',
  "Content-Disposition: attachment; filename*=utf-8''M%C3%A4rz.pdf",
  'Content-Transfer-Encoding: base64',
  '',
  'AP+A',
  '--b--',
  '',
].join('\r\n');

/** Hands an email over as Email Routing does, and gives the reason if it is bounced. */
async function route(to, text) {
  let reason;
  const raw = bytesOf(text);
  const setReject = (given) => {
    reason = given;
  };
  await worker.email(
    { from: 'bounce@example.org', to, raw: new Response(raw).body, rawSize: raw.length, setReject },
    env,
  );
  return reason;
}

const outcomesOf = async ({ path }) => (await listAll(`${path}/deliveries`)).map(({ outcome }) => outcome).sort();

test('an email starts a run with its text decoded and its attachments as files', async () => {
  useSettings({ RUNNEL_EMAIL_DOMAIN: 'in.example.com' });
  const trigger = await publishTrigger(documentFor());
  expect((await trigger.state()).address).toBe(`${trigger.id}@in.example.com`);
  const to = `Invoices+${trigger.id.toUpperCase()}@in.example.com`;
  expect(await route(to, INVOICE)).toBeUndefined();
  const [email] = await trigger.inputs(1);
  expect(email).toMatchObject({
    from: { name: 'Müller', address: 'm@example.org' },
    to: [{ address: 'a@example.com' }, { name: 'B, b' }],
    replyTo: 'billing@example.org',
    subject: 'Grüße 😀',
    text: 'Item 1\n5 €',
    date: '2030-01-01T09:00:00.000Z',
    isAutomatic: false,
    attachments: [{ name: 'März.pdf', type: 'application/pdf', size: 3 }],
    envelope: { from: 'bounce@example.org', to },
  });
  expect((await api('GET', `/files/${email.attachments[0].fileId}`)).bytes).toEqual(Uint8Array.of(0, 255, 128));
});

test('an email that comes again starts no second run, and another with its id does', async () => {
  const trigger = await publishTrigger(documentFor());
  const post = async (text) => (await ok('POST', `${trigger.path}/email`, bytesOf(text))).runId;
  const first = await post(INVOICE);
  for (const saved of [
    `Received: by another\r\n${INVOICE}`,
    `\uFEFF\n${INVOICE.replaceAll('\r\n', '\n')}`,
    `From m@example.org Tue Jan 1\r\n${INVOICE}`,
  ])
    expect(await post(saved)).toBe(first);
  expect(await post(INVOICE.replace('AP+A', 'AAAA'))).not.toBe(first);
});

test('what no workflow wants is bounced, and what comes while it is off is not', async () => {
  const trigger = await publishTrigger(documentFor({ senders: ['Boss@example.net', '@example.org'] }));
  const to = `${trigger.id}+tag@in.example.com`;
  expect(await route('info@in.example.com', plain())).toContain('No published workflow');
  expect(await route(to, plain({ from: '"a@example.org" <x@notexample.org>' }))).toContain(
    'no email from x@notexample.org',
  );
  expect(await route(to, 'Just some words')).toContain('no From header');
  await ok('PATCH', trigger.path, { enabled: false });
  await expect(route(to, plain())).rejects.toThrow('switched off');
  await ok('PATCH', trigger.path, { enabled: true });
  expect([await route(to, plain()), await route(to, plain({ from: 'boss@Example.net' }))]).toEqual([
    undefined,
    undefined,
  ]);
  await expect.poll(() => outcomesOf(trigger)).toEqual(['accepted', 'accepted', 'refused', 'refused', 'refused']);
});

test("a draft takes an email as its sample only while someone listens, and can't have two addresses", async () => {
  const id = await create(documentFor());
  const path = `/workflows/${id}/triggers/t`;
  const notice = plain({ text: 'Away', extra: ['Auto-Submitted: auto-replied'] });
  expect(await route(`${id}@in.example.com`, notice)).toContain('No published workflow');
  await ok('PATCH', path, { listening: true });
  await route(`${id}@in.example.com`, notice);
  const [entry] = await listAll(`${path}/deliveries`);
  expect((await ok('GET', `/deliveries/${entry.id}/sample`)).output).toMatchObject({
    text: 'Away',
    html: null,
    isAutomatic: true,
  });

  const twice = workflow({ a: node('trigger/email'), b: node('trigger/email') });
  expect((await ok('POST', '/validate', twice)).issues).toMatchObject([{ node: 'b' }]);
});

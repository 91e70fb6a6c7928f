import { expect, test } from 'vitest';
import { api, connect, listAll, ok, outputOf, publish, run, send } from '../../worker/testing/app.ts';
import { node, workflow } from '../../worker/testing/documents.ts';
import { fakeService } from '../../worker/testing/service.ts';
import { fakeGoogle } from './testing/fake-google.ts';

function setUp() {
  const google = fakeGoogle();
  const service = fakeService(google.answer);
  const rows = [['Name'], ['Ann']];
  const where = { spreadsheet: google.sheets.add('Leads', { People: rows, Log: [] }), sheet: 'People' };
  const valuesFor = (type) => google.valuesFor(type, service.url);
  const consent = async (name, choices) =>
    send(google.accounts.allow((await ok('POST', `/connections/${name}/authorize`)).url, choices));
  async function connected(type) {
    const name = await connect(type, valuesFor(type));
    await consent(name);
    return name;
  }
  const reading = (connection) =>
    workflow({ a: node('google-sheets/read-rows', where, { connection }) }, 'start -> a', {
      output: '{{ steps.a.rows }}',
    });
  return { google, rows, where, valuesFor, consent, connected, reading };
}

const step = (type, config, connection) =>
  workflow({ a: node(type, config, { connection }) }, 'start -> a', { output: '{{ steps.a }}' });

test('a consent with a box unticked is refused, and a whole one outlives its access token', async () => {
  const { google, valuesFor, consent, reading } = setUp();
  const name = await connect('google-sheets', valuesFor('google-sheets'));
  expect((await consent(name, { untick: 'spreadsheets' })).text).toMatch(/not granted: \S+spreadsheets/);
  expect((await ok('GET', `/connections/${name}`)).status).toBe('needs-authorization');

  await consent(name);
  google.accounts.accessTokens.clear();
  expect(await outputOf(reading(name))).toEqual([{ Name: 'Ann', row_number: 2 }]);
  const choices = await ok('POST', '/options', {
    type: 'google-sheets/read-rows',
    field: 'spreadsheet',
    connection: name,
  });
  expect(choices.items).toMatchObject([{ label: 'Leads' }]);
  const about = await outputOf(step('http/request', { url: 'spreadsheets/none', acceptStatuses: ['404'] }, name));
  expect(about.body.error.status).toBe('NOT_FOUND');
});

test('a service account needs no consent, and can take the place of one', async () => {
  const { google, valuesFor, connected, reading } = setUp();
  const name = await connected('google-sheets');
  const { baseUrl, tokenUrl } = valuesFor('google-sheets');
  const values = {
    grant: 'service-account',
    baseUrl,
    tokenUrl,
    serviceAccountKey: google.accounts.addServiceAccount(),
  };
  const change = (more) => api('PUT', `/connections/${name}`, { values: { ...values, ...more } });

  expect((await change({ serviceAccountKey: '{"installed": {}}' })).text).toContain('JSON key file');
  const changed = await change({ serviceAccountKey: `\ufeff${values.serviceAccountKey.replaceAll('\n', '\r\n')}` });
  expect(changed.json.status).toBe('ready');
  expect(changed.text).not.toContain('PRIVATE');
  google.accounts.revoke();
  expect(await outputOf(reading(name))).toHaveLength(1);

  await change({ actAs: 'boss@example.com' });
  expect((await run(reading(name))).error.message).toContain('unauthorized_client');
  await change({
    actAs: 'boss@example.com',
    serviceAccountKey: google.accounts.addServiceAccount({ isDelegated: true }),
  });
  expect(await ok('POST', `/connections/${name}/test`)).toMatchObject({ ok: true });
});

test('a value that a template does not find never widens a deletion', async () => {
  const { rows, where, connected } = setUp();
  const config = {
    ...where,
    where: [
      { column: 'row_number', value: 2 },
      { column: 'Name', value: '{{ trigger.customer?.name }}' },
    ],
  };
  const { status } = await run(step('google-sheets/delete-rows', config, await connected('google-sheets')), {});
  expect([status, rows]).toEqual(['failed', [['Name'], ['Ann']]]);
});

test('each new row of a large sheet starts one run, which copies it to another sheet', async () => {
  const { google, rows, where, connected } = setUp();
  for (let count = 0; count < 49_990; count++) rows.push([`Person ${count}`]);
  const connection = await connected('google-sheets');
  const id = await publish({
    nodes: [
      { id: 'added', ...node('trigger/google-sheets/new-row', { ...where, every: '1d' }, { connection }) },
      {
        id: 'log',
        ...node('google-sheets/append-rows', { ...where, sheet: 'Log', row: '{{ trigger.row }}' }, { connection }),
      },
    ],
    edges: [{ from: 'added', to: 'log' }],
  });
  const poll = async () => (await ok('POST', `/workflows/${id}/triggers/added/poll`, {})).started;
  expect(await poll()).toBe(0);
  rows.splice(1, 1);
  rows.push(['=Bo'], ['Cy']);
  expect([await poll(), await poll()]).toEqual([2, 0]);

  const statuses = async () => (await listAll(`/runs?workflow=${id}`)).map(({ status }) => status);
  await expect.poll(statuses).toEqual(['succeeded', 'succeeded']);
  expect(google.sheets.rowsOf(where.spreadsheet, 'Log').flat().sort()).toEqual(['=Bo', 'Cy', 'Name']);
});

test("an email's attachment goes to Drive, and back to the sender in a reply", async () => {
  const { google, connected } = setUp();
  const [mail, drive] = [await connected('gmail'), await connected('google-drive')];
  const nodes = {
    arrived: node('trigger/gmail/new-email', { download: true, every: '1d' }, { connection: mail }),
    save: node('google-drive/upload-file', { file: '{{ trigger.files[0] }}' }, { connection: drive }),
    load: node('google-drive/download-file', { file: '{{ steps.save.id }}' }, { connection: drive }),
    answer: node(
      'gmail/reply',
      { messageId: '{{ trigger.id }}', html: '<q>{{ trigger.text }}</q>', attachments: '{{ steps.load.file }}' },
      { connection: mail },
    ),
  };
  const ids = Object.keys(nodes);
  const id = await publish({
    nodes: ids.map((key) => ({ id: key, ...nodes[key] })),
    edges: ids.slice(1).map((to, index) => ({ from: ids[index], to })),
  });
  const poll = () => ok('POST', `/workflows/${id}/triggers/arrived/poll`, {});
  await poll();
  const content = Buffer.from(Array.from({ length: 1_000_001 }, (_, index) => index % 251));
  google.gmail.receive({
    subject: 'Bill',
    html: '<p>1 &lt; 2</p>',
    files: [{ name: 'a.pdf', type: 'application/pdf', content }],
  });
  await poll();

  await expect.poll(async () => (await listAll(`/runs?workflow=${id}`))[0]?.status).toMatch(/succeeded|failed/);
  expect(google.gmail.sent).toMatchObject([{ subject: 'Re: Bill', html: expect.stringContaining('<q>1 &lt; 2</q>') }]);
  expect(content.equals(Buffer.from(google.gmail.sent[0].attachments[0].content))).toBe(true);
});

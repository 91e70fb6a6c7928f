import { env } from 'cloudflare:workers';
import { expect, test } from 'vitest';
import { create, finish, ok, publish, send } from '../../testing/app.ts';
import { node, workflow } from '../../testing/documents.ts';
import { bytesOfFile, JSON_TYPE, logWith } from '../testing/hooks.ts';

const BROWSER = { accept: 'text/html' };
const FIELDS = [
  { name: 'name', required: true, max: 10 },
  { name: 'email', type: 'email' },
  { name: 'site', type: 'url' },
  { name: 'count', type: 'number', min: 1 },
  { name: 'day', type: 'date' },
  { name: 'agreed', type: 'checkbox' },
  { name: 'size', type: 'select', options: ['S', 'M'] },
  { name: 'tags', type: 'multiselect', options: ['a', 'b'] },
  { name: 'notes', type: 'multiline' },
  { name: 'receipt', type: 'file', accept: ['.pdf', 'image/*'] },
];

const form = (config) =>
  workflow({ form: node('trigger/form', { fields: FIELDS, ...config }) }, '', { output: '{{ trigger }}' });

function submit(id, answers, headers = {}, query = '') {
  const body = new FormData();
  for (const [name, value] of Object.entries(answers)) body.append(name, value);
  return send(`/forms/${id}/form${query}`, { method: 'POST', body, headers });
}

test('answers arrive typed, with blanks as null and nothing that the form did not ask for', async () => {
  const receipt = new File(['%PDF'], 'Scan.PDF');
  const sent = {
    name: ' Ann ',
    email: '',
    count: '2.5',
    day: '2028-02-29',
    agreed: 'on',
    tags: 'b',
    notes: 'a\r\nb',
    receipt,
    admin: '1',
  };
  const { output } = await finish({ id: (await submit(await publish(form()), sent)).json.runId });
  expect(output).toEqual({
    name: 'Ann',
    email: null,
    site: null,
    count: 2.5,
    day: '2028-02-29',
    agreed: true,
    size: null,
    tags: ['b'],
    notes: 'a\nb',
    receipt: expect.objectContaining({ name: 'Scan.PDF', size: 4 }),
  });
  expect(new TextDecoder().decode(await bytesOfFile(output.receipt))).toBe('%PDF');
});

test('every wrong answer is named, and the upload is not left behind', async () => {
  const id = await publish(form());
  const wrong = {
    email: 'a@',
    site: 'javascript:1',
    count: '0',
    day: '2027-02-29',
    size: 'XL',
    tags: 'c',
    receipt: new File(['x'], 'left-behind.exe'),
  };
  const { status, json } = await submit(id, wrong);
  expect([status, json.error.issues.map(({ field }) => field)]).toEqual([422, ['name', ...Object.keys(wrong)]]);
  expect((await logWith(1, id, 'form'))[0]).toMatchObject({ outcome: 'refused', status: 422 });
  for (let cursor = undefined, more = true; more; ) {
    const page = await env.FILES.list({ include: ['customMetadata'], cursor });
    expect(page.objects.filter(({ customMetadata }) => customMetadata.name === 'left-behind.exe')).toEqual([]);
    ({ cursor, truncated: more } = page);
  }
});

test('JSON that looks like a file is not an upload', async () => {
  const receipt = { fileId: `kept-${'a'.repeat(24)}`, name: 'a.pdf', type: 'image/png', size: 1 };
  const init = { method: 'POST', headers: JSON_TYPE, body: JSON.stringify({ name: 'a', count: 3, receipt }) };
  expect((await send(`/forms/${await publish(form())}/form`, init)).json.error.issues).toEqual([
    { field: 'receipt', message: 'receipt: Choose a file' },
  ]);
});

test("the author's and the visitor's text stays text on the page", async () => {
  const markup = '"><script>alert(1)</script>';
  const fields = [
    { name: 'a', label: markup, help: markup, max: 1 },
    { name: 'b', type: 'select', options: [markup] },
    { name: 'c', type: 'multiline' },
  ];
  const id = await publish(form({ title: markup, description: markup, button: markup, fields }));
  const { status, text } = await submit(id, { a: markup, c: `</textarea>${markup}` }, BROWSER);
  expect(status).toBe(422);
  expect(text).toContain('value="&quot;&gt;&lt;script&gt;');
  expect(text).not.toContain('<script');
});

test('a second click on the button starts no second run, and other answers from the same page do', async () => {
  const id = await publish(form());
  const [, action] = /action="(.*?)"/.exec((await send(`/forms/${id}/form`)).text);
  for (const name of ['a', 'a', 'b'])
    expect((await submit(id, { name }, BROWSER, action)).headers.get('location')).toBe('?sent');
  expect((await logWith(3, id, 'form')).map(({ outcome }) => outcome).sort()).toEqual([
    'accepted',
    'accepted',
    'duplicate',
  ]);
});

test("a form is closed when it is switched off, and a draft's is open only while someone listens", async () => {
  const [published, draft] = [await publish(form()), await create(form())];
  await ok('PATCH', `/workflows/${published}`, { enabled: false });
  const statuses = async (id) => [(await send(`/forms/${id}/form`)).status, (await submit(id, { name: 'a' })).status];
  expect([await statuses(published), await statuses(draft)]).toEqual([
    [503, 503],
    [404, 404],
  ]);
  await ok('PATCH', `/workflows/${draft}/triggers/form`, { listening: true });
  expect(await statuses(draft)).toEqual([200, 200]);
  const [captured] = await logWith(1, draft, 'form');
  expect((await ok('GET', `/deliveries/${captured.id}/sample`)).output).toMatchObject({ name: 'a', agreed: false });
});

test.each([
  ['text/plain', '{"notes":"x"}'],
  ['application/json', '[{"notes":"x"}]'],
  ['application/octet-stream', 'notes=x'],
])('a body of %s that is no set of answers is refused, not taken for blanks', async (type, body) => {
  const id = await publish(form({ fields: [{ name: 'notes' }] }));
  const { status, json } = await send(`/forms/${id}/form`, { method: 'POST', body, headers: { 'content-type': type } });
  expect([status, json.error.message]).toEqual([400, expect.stringContaining('as a JSON object')]);
});

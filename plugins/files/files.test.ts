import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { api, outputOf, run, send } from '../../worker/testing/app.ts';
import { node, post, workflow } from '../../worker/testing/documents.ts';
import { fakeService } from '../../worker/testing/service.ts';

const action = (slug, config, input) =>
  outputOf(workflow({ a: node(`files/${slug}`, config) }, 'start -> a', { output: '{{ steps.a }}' }), input);
const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

test('a download of unknown length, larger than a value may be, is passed on whole', async () => {
  const bytes = new Uint8Array(12 * 2 ** 20 + 7).map((_, index) => index % 251);
  const headers = { 'content-type': 'application/zip', 'content-disposition': 'attachment; filename="all.zip"' };
  const source = fakeService(
    () => new Response(new Blob([bytes]).stream().pipeThrough(new TransformStream()), { headers }),
  );
  const target = fakeService();
  const nodes = { get: node('http/request', { url: source.url }), put: post(target.url, '{{ steps.get.body }}') };
  const file = await outputOf(workflow(nodes, 'start -> get -> put', { output: '{{ steps.get.body }}' }));
  expect(file).toMatchObject({ name: 'all.zip', type: 'application/zip', size: bytes.length });
  expect([target.calls[0].headers['content-type'], digest(target.calls[0].bytes)]).toEqual([
    'application/zip',
    digest(bytes),
  ]);
  expect(digest((await api('GET', `/files/${file.fileId}`)).bytes)).toBe(digest(bytes));
});

test('base64 becomes a file of the run', async () => {
  const file = await action('create', { name: 'a.png', content: 'AP8=', encoding: 'base64' });
  expect(file).toMatchObject({ name: 'a.png', type: 'image/png', size: 2 });
  expect([...(await api('GET', `/files/${file.fileId}`)).bytes]).toEqual([0, 255]);
});

test('files are put, replaced, listed, read and deleted by name', async () => {
  const folder = `${crypto.randomUUID()}/100%_`;
  await action('put', { name: `${folder}a.json`, content: { n: 1 } });
  await action('put', { name: `${folder}a.json`, content: '{"n": "{{ trigger }}"}' }, 'say "2"');
  await action('put', { name: `${folder}b`, content: 'AAH/', encoding: 'base64' });

  const first = await action('list', { prefix: folder, limit: 1 });
  expect(first.files).toMatchObject([{ name: `${folder}a.json`, type: 'application/json', url: null }]);
  expect(await action('list', { prefix: folder, after: first.next })).toMatchObject({
    files: [{ size: 3 }],
    next: null,
  });
  expect((await action('read', { file: `${folder}a.json`, as: 'json' })).content).toEqual({ n: 'say "2"' });
  expect([await action('delete', { name: `${folder}b` }), await action('delete', { name: `${folder}b` })]).toEqual([
    { deleted: true },
    { deleted: false },
  ]);
});

test('a public link keeps the type, runs no script, and ends when the file is no longer public', async () => {
  const page = { name: `${crypto.randomUUID()}/page é.html`, public: true };
  const { url } = await action('put', { ...page, content: 'old' });
  expect((await action('put', { ...page, content: '<p>{{ trigger }}</p>' }, '<script>')).url).toBe(url);

  const { text, headers } = await send(url);
  expect([text, headers.get('content-type')]).toEqual(['<p>&lt;script&gt;</p>', 'text/html; charset=utf-8']);
  expect(headers.get('content-security-policy')).toMatch(/^sandbox;/);
  expect(await send(url, { headers: { range: 'bytes=1-2' } })).toMatchObject({ status: 206, text: 'p>' });

  await action('put', { ...page, content: 'private', public: false });
  expect((await send(url)).status).toBe(404);
});

test('a made-up reference opens nothing', async () => {
  const file = { fileId: '../other/files/x', name: 'x', type: 'text/plain', size: 1 };
  expect((await run(workflow({ a: node('files/read', { file }) }, 'start -> a'))).error.message).toMatch(
    /does not exist/,
  );
});

import { expect, test } from 'vitest';
import { oldFile, send } from '../../import/workflow-builder/testing/files.ts';
import { makeUser, makeWorkspace } from '../../testing/accounts.ts';
import { api, create, ok } from '../../testing/app.ts';
import { node, set, workflow } from '../../testing/documents.ts';

const utf8 = (text) => new TextEncoder().encode(text);
const utf16 = (text) => new Uint8Array(Buffer.from(text, 'utf16le'));
const OLD = oldFile({ a: send('https://a.test', 'é😀 {{@t:T.n}}') }, 't > a');
const TEXT = JSON.stringify(OLD, null, 2);
const countIn = async (headers) =>
  (await ok('GET', '/workflows?documents=false&limit=200', undefined, headers)).items.length;

test('the exported text is the same whatever order the keys were in, and imports unchanged', async () => {
  const request = (config) =>
    workflow({ a: node('http/request', config, { label: 'Ü' }) }, 'start -> a', { name: 'Ü/1' });
  const body = { z: 1, a: 2 };
  const [first, second] = await Promise.all(
    [
      { url: 'https://a.test', body },
      { body, url: 'https://a.test' },
    ].map(async (config) => api('GET', `/workflows/${await create(request(config))}/document`)),
  );
  expect(first.text).toBe(second.text);
  expect(Object.keys(first.json.nodes[1].config.body)).toEqual(['z', 'a']);
  expect(first.headers.get('content-disposition')).toBe("attachment; filename*=UTF-8''%C3%BC-1.json");
  const [{ id }] = (await ok('POST', '/import', first.bytes)).items;
  expect((await api('GET', `/workflows/${id}/document`)).text).toBe(first.text);
});

test('a workspace moves whole, and its workflows call the new copies of each other', async () => {
  const [from, to] = [(await makeWorkspace()).headers, (await makeWorkspace()).headers];
  expect((await ok('GET', '/export', undefined, from)).workflows).toEqual([]);
  const child = (await ok('POST', '/workflows', workflow({ a: set(1) }, 'start -> a', { name: 'Child' }), from)).id;
  await ok('PATCH', `/workflows/${child}`, { folder: 'Shared', enabled: false }, from);
  const calls = {
    a: node('flow/run-workflow', { workflow: child }),
    b: node('flow/run-sequence', { workflows: [child, 'other'] }),
  };
  await ok(
    'POST',
    '/workflows',
    workflow(calls, 'start -> a -> b', { name: 'Parent', settings: { onFailure: child } }),
    from,
  );

  const { items } = await ok('POST', '/import', (await api('GET', '/export', undefined, from)).bytes, to);
  const [parent, copy] = ['Parent', 'Child'].map((name) => items.find(({ document }) => document.name === name));
  const { document } = await ok('GET', `/workflows/${parent.id}`, undefined, to);
  expect([document.nodes[1].config.workflow, document.nodes[2].config.workflows, document.settings.onFailure]).toEqual([
    copy.id,
    [copy.id, 'other'],
    copy.id,
  ]);
  expect(parent.report.attention).toContainEqual({
    node: 'b',
    message: expect.stringMatching(/"other", which is not in/),
  });
  expect(await ok('GET', `/workflows/${copy.id}`, undefined, to)).toMatchObject({
    name: 'Child',
    folder: 'Shared',
    enabled: false,
  });
});

test('450 workflows of 5 MB together are stored by one request, and exported over several pages', async () => {
  const { headers } = await makeWorkspace();
  const many = Array.from({ length: 450 }, (_, index) =>
    workflow({}, '', { name: `${index}`, description: 'é'.repeat(6000) }),
  );
  await ok('POST', '/import', many, headers);
  const { workflows } = await ok('GET', '/export', undefined, headers);
  expect(workflows.map(({ document }) => document.name)).toEqual(many.map(({ name }) => name));
});

test('one bad entry stores nothing, and is named', async () => {
  const { headers } = await makeWorkspace();
  const { status, json } = await api('POST', '/import', [OLD, { format: 1, nodes: [{ id: 1 }] }], headers);
  expect([status, await countIn(headers)]).toEqual([400, 0]);
  expect(json.error.message).toMatch(/^Entry 2 of the file: This is not a workflow document/);
});

test('a viewer cannot import, and a guest cannot pass their limit', async () => {
  expect((await api('POST', '/import', OLD, (await makeUser({ role: 'viewer' })).headers)).status).toBe(403);
  const { headers } = await makeUser({ role: 'guest', workspaceId: (await makeWorkspace()).workspaceId });
  expect([(await api('POST', '/import', Array(11).fill(OLD), headers)).status, await countIn(headers)]).toEqual([
    403, 0,
  ]);
});

test.each([
  ['a BOM and CRLF', utf8(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', utf16(`\ufeff${TEXT}`)],
  ['UTF-16 without a BOM', utf16(TEXT)],
  ['a code fence', utf8(`\`\`\`json\n${TEXT}\n\`\`\``)],
  ['a list', [OLD]],
  [
    'a database row',
    { rows: [{ ...OLD, user_id: 'u', nodes: JSON.stringify(OLD.nodes), edges: JSON.stringify(OLD.edges) }] },
  ],
  ['a row on each line', utf8(`${JSON.stringify(OLD)}\n${JSON.stringify(OLD)}\n`)],
  ['an MCP result', { jsonrpc: '2.0', result: { content: [{ type: 'text', text: TEXT }] } }],
])('%s imports the same', async (_, file) => {
  const documentOf = async (body) => (await ok('POST', '/import', body)).items[0].document;
  expect(await documentOf(file)).toEqual(await documentOf(OLD));
});

test.each([
  [/file is empty/, utf8(' \n')],
  [/JSON is not valid/, utf8(TEXT.slice(0, -20))],
  [/not valid UTF-8/, new Uint8Array([0x7b, 0x22, 0xe9, 0x22, 0x7d])],
  [/a ZIP archive/, utf8('PK\x03\x04')],
  [/HTML or XML/, utf8('<!doctype html>')],
  [/a Zapier export/, { zaps: [] }],
  [
    /n8n workflow is damaged.*name/,
    { nodes: [{ id: 'a', type: 'n8n-nodes-base.set', parameters: {} }], connections: {} },
  ],
  [/another tool's format/, { nodes: [{ id: 'a', data: { label: 'x' } }] }],
  [/no "nodes", only "name", "version"/, { name: 'x', version: '1' }],
  [/holds an error.*Unauthorized/, { error: 'Unauthorized' }],
  [/holds no workflows/, []],
  [/is 5, where/, 5],
  [/has format 2/, { format: 2, nodes: [] }],
  [/"edges" are not a list/, { ...OLD, edges: 5 }],
  [/1001 nodes; the limit is 1,000/, { nodes: Array(1001).fill(OLD.nodes[1]) }],
  [/nodes are over the limit of 1.5 MB/, oldFile({ a: send('https://a.test', '{{T.n}}'.repeat(250_000)) })],
  [/limit is 1000 workflows/, Array(1001).fill({ nodes: [] })],
])('a file is refused with %s', async (message, file) => {
  const { status, json } = await api('POST', '/import', file);
  expect(json.error.message).toMatch(message);
  expect([400, 413]).toContain(status);
});

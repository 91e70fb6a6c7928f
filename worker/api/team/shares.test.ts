import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { allNodeTypes, catalogue } from '../../engine/registry/catalogue.ts';
import { toPublicDocument } from '../../share/public-document.ts';
import { makeWorkspace } from '../../testing/accounts.ts';
import { api, create, ok, save, send } from '../../testing/app.ts';
import { node, post, set, webhook, workflow } from '../../testing/documents.ts';
import { documentSchema, nodeSchema } from '../../workflow/document.ts';

const share = (id, body) => ok('PUT', `/workflows/${id}/share`, body);
const visit = ({ url }) => send(url.replace('/share/', '/api/shared/'));
const configsOf = ({ nodes }) => Object.fromEntries(nodes.map(({ id, config }) => [id, config]));

/** `NEVER` stands where nothing may show, and `TYPED` where it may show on request. */
const sensitive = (id, otherId) =>
  workflow(
    {
      hook: webhook(
        { auth: 'token', cors: ['NEVER'], schema: { default: 'NEVER' } },
        { connection: 'NEVER', pinned: { a: 'NEVER' } },
      ),
      topic: node('trigger/topic', { topic: 'NEVER' }, { description: 'NEVER', label: `See /hooks/${id}/hook` }),
      form: node('trigger/form', { fields: [{ name: 'TYPED', type: 'email', default: 'NEVER' }] }),
      large: node('flow/condition', { if: '{{ trigger.body.total > 100 }}' }),
      guard: node('flow/condition', { if: '{{ trigger.body.pass === "TYPED" }}' }),
      route: node('flow/switch', {
        cases: [{ port: 'big', if: { left: '{{ trigger.n }}', operator: 'equals', right: 'TYPED' } }],
      }),
      call: node('http/request', {
        method: 'POST',
        url: 'https://NEVER.test/NEVER?key=NEVER',
        query: { key: 'NEVER' },
        headers: { authorization: 'Bearer NEVER', 'x-team': 'NEVER' },
        body: { text: 'TYPED', order: '{{ trigger.body.id }}', apiKey: 'NEVER', callback: 'see https://NEVER.test' },
        notAField: 'NEVER',
      }),
      child: node('flow/run-workflow', { workflow: otherId, input: { also: otherId, [otherId]: true } }),
      code: node('data/code', { code: 'return "TYPED"' }),
      wait: node('flow/delay', { for: '5m' }, { timeout: 'NEVER', retry: { attempts: 2, delay: '2s' } }),
      unknown: node('no/such', { anything: 'NEVER' }),
    },
    'hook -> large, large.true -> call',
    { description: 'NEVER', output: `{{ "${id}" }}`, settings: { onFailure: otherId, limits: { key: 'NEVER' } } },
  );

test('a link shows the graph, its choices and references, and text only on request', async () => {
  const [id, otherId] = [await create({ nodes: [] }), await create({ nodes: [] })];
  const { document } = await save(id, sensitive(id, otherId));
  const plain = await visit(await share(id));
  const withText = await visit(await share(id, { withText: true }));
  for (const { text } of [plain, withText])
    for (const secret of ['NEVER', id, otherId]) expect(text).not.toContain(secret);
  expect(plain.text).not.toContain('TYPED');
  expect(withText.text.match(/TYPED/g)).toHaveLength(5);

  expect(plain.json.document.edges).toEqual(document.edges);
  expect(configsOf(plain.json.document)).toMatchObject({
    large: { if: '{{ trigger.body.total > 100 }}' },
    route: { cases: [{ port: 'big', if: { left: '{{ trigger.n }}', operator: 'equals' } }] },
    call: { method: 'POST', body: { order: '{{ trigger.body.id }}' } },
    wait: { for: '5m' },
  });
  expect(plain.json.document.nodes.find((step) => step.id === 'call').description).toMatch(/URL, Query, Headers, Body/);
});

test('nothing typed into any field of any node type shows by default', () => {
  const typed = [
    'NEVER',
    { NEVER: 'NEVER' },
    ['NEVER'],
    '{{ "NEVER" }}',
    '{{ NEVER }}',
    '{{ trigger.a /* NEVER */ }}',
    '{{ NEVER',
    987654321,
  ];
  for (const value of typed) {
    const nodes = allNodeTypes().map(({ type, input }) => ({
      id: 'step',
      type,
      config: Object.fromEntries(Object.keys(input.properties ?? {}).map((name) => [name, value])),
    }));
    const shown = toPublicDocument({ name: 'All', nodes, edges: [] }, catalogue, {
      withText: false,
      workflowId: 'the-id',
    });
    expect(shown.nodes.filter((step) => /NEVER|987654321/.test(JSON.stringify(step)))).toEqual([]);
  }
});

test('a field that documents gain stays private until it is listed', () => {
  const filled = (schema, except) =>
    Object.fromEntries(
      [...Object.keys(schema.shape), 'future'].filter((key) => !except.includes(key)).map((key) => [key, 'NEVER']),
    );
  const step = {
    ...filled(nodeSchema, ['label', 'onError', 'join', 'disabled', 'each']),
    id: 'a',
    type: 'data/set',
    config: {},
  };
  const document = { ...filled(documentSchema, ['output']), name: 'Name', nodes: [step], edges: [] };
  expect(JSON.stringify(toPublicDocument(document, catalogue, { withText: true, workflowId: 'the-id' }))).not.toContain(
    'NEVER',
  );
});

test('a link shows its copy until that is updated, and a duplicate of it runs elsewhere', async () => {
  const doubling = workflow({ a: set('{{ trigger.n * 2 }}') }, 'start -> a', { output: '{{ steps.a }}' });
  const id = await create(doubling);
  const link = await share(id);
  await save(id, { ...doubling, name: 'Renamed' });
  const { document } = (await visit(link)).json;
  expect(document.name).toBe('Test');
  expect((await share(id)).url).toBe(link.url);
  expect((await visit(link)).json.document.name).toBe('Renamed');

  const { headers } = await makeWorkspace();
  const copy = await ok('POST', '/workflows', document, headers);
  expect((await ok('POST', `/workflows/${copy.id}/runs?wait=100`, { input: { n: 21 } }, headers)).output).toBe(42);
});

test('a link ends when it is revoked or its workflow deleted, and never comes back', async () => {
  const id = await create(workflow({ a: post('https://a.test') }, 'start -> a'));
  const statuses = async (link) => [(await visit(link)).status, (await send(link.imageUrl)).status];
  const first = await share(id);
  await ok('DELETE', `/workflows/${id}/share`);
  expect((await api('GET', `/workflows/${id}/share`)).json).toEqual({ share: null });
  const second = await share(id);
  expect([await statuses(first), await statuses(second)]).toEqual([
    [404, 404],
    [200, 200],
  ]);
  await ok('DELETE', `/workflows/${id}`);
  expect(await statuses(second)).toEqual([404, 404]);
});

const chain = Array.from({ length: 1000 }, (_, index) => `n${index}`);

test.each([
  ['no nodes', { nodes: [] }],
  [
    'a cycle and other scripts',
    workflow(
      { constructor: set(1, { label: 'Заказ 🎉' }), b: set(1, { label: '注文' }) },
      'start -> constructor -> b -> constructor, b -> b -> gone',
      { name: '注文' },
    ),
  ],
  [
    '1,000 nodes',
    {
      name: 'x'.repeat(500),
      nodes: chain.map((id) => ({ id, type: 'data/set' })),
      edges: chain.slice(1).map((to, index) => ({ from: chain[index], to })),
    },
  ],
])('the preview of a workflow with %s is a picture with writing on it', async (_, document) => {
  const { bytes, headers } = await send((await share(await create(document))).imageUrl);
  const { width, height, data } = decode(bytes);
  expect([headers.get('content-type'), width, height]).toEqual(['image/png', 1200, 630]);
  expect(data.filter((value, index) => index % 3 === 0 && value === 0x1c).length).toBeGreaterThan(1000);
});

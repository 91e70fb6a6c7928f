import { describe, expect, test } from 'vitest';
import { api, create, listAll, ok, publish, save, send } from '../../testing/app.ts';
import { node, set, workflow } from '../../testing/documents.ts';

const simple = (value = 1) => workflow({ a: set(value) }, 'start -> a', { output: '{{ steps.a }}' });
const encode = (text) => new TextEncoder().encode(text);
const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (character) => character.charCodeAt(0)).buffer);

test('a new instance holds an example that runs as it is', async () => {
  const { id } = (await listAll('/workflows?documents=false')).find(({ name }) => name.startsWith('Example:'));
  expect(await ok('POST', `/workflows/${id}/runs?wait=60`)).toMatchObject({
    status: 'succeeded',
    output: expect.stringContaining('worth 135'),
  });
});

test('a document comes back as it was sent, until it is deleted', async () => {
  const created = await api('POST', '/workflows', simple());
  expect(created).toMatchObject({ status: 201, json: { revision: 1, published: null } });
  const path = `/workflows/${created.json.id}`;
  expect((await ok('GET', path)).document).toStrictEqual(simple());
  await ok('DELETE', path);
  expect((await api('GET', path)).status).toBe(404);
});

test('of two saves from one revision, one wins and the other changes nothing', async () => {
  const id = await create(simple());
  const answers = await Promise.all(
    [2, 3].map((value) => api('PUT', `/workflows/${id}`, { revision: 1, document: simple(value) })),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
  expect(await ok('GET', `/workflows/${id}`)).toEqual(answers.find(({ status }) => status === 200).json);
});

test('a published version never changes', async () => {
  const id = await publish(simple('one'));
  await save(id, simple('two'));
  expect(await Promise.all([1, 2].map(() => ok('POST', `/workflows/${id}/publish`)))).toEqual([
    { version: 2 },
    { version: 2 },
  ]);
  await save(id, simple('three'));
  const outputs = [1, 'published', undefined].map(
    async (version) => (await ok('POST', `/workflows/${id}/runs?wait=60`, { version })).output,
  );
  expect(await Promise.all(outputs)).toEqual(['one', 'two', 'three']);
  expect((await listAll(`/workflows/${id}/versions`)).map(({ version }) => version)).toEqual([2, 1]);
});

test('an invalid draft saves, and neither publishes nor runs', async () => {
  const id = await create(
    workflow({ t: node('trigger/schedule', { cron: '61 * * * *' }), a: node('no/such') }, 't -> a'),
  );
  for (const action of ['publish', 'runs']) {
    const { status, json } = await api('POST', `/workflows/${id}/${action}`);
    expect([status, json.error.issues.map(({ field }) => field)]).toEqual([422, ['type', 'cron']]);
  }
  expect((await ok('GET', `/workflows/${id}`)).published).toBeNull();
});

test('publishing and validating warn of variables and workflows that the workspace lacks', async () => {
  await ok('PUT', '/variables/warnedRegion', { value: '' });
  const [published, draft] = [await publish(simple()), await create({ ...simple(), name: 'Only a draft' })];
  const nodes = {
    a: set('{{ vars.warnedRegion }} {{ vars.warnedRegoin }} {{ vars.warnedOptional ?? 1 }}'),
    b: node('flow/run-sequence', { workflows: [published, draft, 'gone', '{{ trigger.id }}'] }),
    off: set('{{ vars.warnedUnused }}', { disabled: true }),
  };
  const document = workflow(nodes, 'start -> a -> b -> off', { settings: { onFailure: 'lost' } });
  const warnings = [
    {
      node: 'a',
      field: 'value',
      message: expect.stringMatching(/no variable "warnedRegoin". Did you mean "warnedRegion"/),
    },
    { node: 'b', field: 'workflows', message: '"Only a draft" is not published. Publish it' },
    { node: 'b', field: 'workflows', message: expect.stringContaining('no workflow "gone"') },
    { field: 'settings.onFailure', message: expect.stringContaining('no workflow "lost"') },
  ].map((issue) => ({ ...issue, severity: 'warning' }));
  expect(await ok('POST', '/validate', document)).toEqual({ valid: true, issues: warnings });
  expect(await ok('POST', `/workflows/${await create(document)}/publish`)).toEqual({ version: 1, warnings });
});

test('a list pages through every workflow once', async () => {
  const made = [await create(simple()), await create(simple()), await create(simple())];
  const first = await ok('GET', '/workflows?limit=2');
  const second = await ok('GET', `/workflows?limit=1&cursor=${first.next}`);
  expect([...first.items, ...second.items].map(({ id }) => id).sort()).toEqual(made.sort());
});

describe('bodies', () => {
  const json = JSON.stringify(simple('é'));

  test.each([
    ['a byte-order mark', encode(`\ufeff${json}`)],
    ['UTF-16', utf16(`\ufeff${json}`)],
    ['UTF-16 without a mark', utf16(json)],
  ])('%s reads as clean JSON does', async (_, bytes) => {
    expect((await ok('POST', '/workflows', bytes)).document).toEqual(simple('é'));
  });

  test.each([
    ['broken JSON', encode('{"nodes": ['), 400, /JSON is not valid/],
    ['a code page', Uint8Array.from(json, (character) => character.charCodeAt(0)), 400, /not valid UTF-8/],
    ['nothing', undefined, 400, /JSON object/],
    ['a wrong type', { nodes: [{ id: 5, type: 'x' }] }, 400, /"nodes\[0\].id" must be text/],
    ['an unknown field', { nodes: [], edgse: [] }, 400, /no field "edgse"/],
    ['a newer format', { format: 2, nodes: [] }, 400, /format 2/],
    ['deep nesting', encode('['.repeat(50_000)), 400, /limit of 100 levels/],
    ['too many nodes', { nodes: Array(1001).fill({ id: 'a', type: 'x' }) }, 413, /limit is 1,000/],
    ['too many bytes', simple('é'.repeat(800_000)), 413, /1.5 MB/],
  ])('%s is refused by cause', async (_, body, status, message) => {
    expect(await api('POST', '/workflows', body)).toMatchObject({
      status,
      json: { error: { message: expect.stringMatching(message) } },
    });
  });
});

test.each([
  '/workflows?limit=201',
  '/workflows?cursor=x',
  '/runs?status=done',
  '/runs/x',
  '/runs/000000000000000000000000/steps',
  '/workflows/%E0',
  '/nowhere',
])('GET %s gets an error in the shape of the contract', async (path) => {
  const { status, json } = await api('GET', path);
  expect([400, 404]).toContain(status);
  expect(json.error).toMatchObject({ code: expect.any(String), message: expect.any(String) });
});

test('the OpenAPI description needs no key, and has the document', async () => {
  const { json } = await send('/api/openapi.json');
  expect(json.paths['/api/workflows/{id}/runs'].post.parameters.map(({ name }) => name)).toEqual(['id', 'wait']);
  expect(json.components.schemas.Document.required).toContain('nodes');
});

test('a moved step, a pin or an undone edit is no unpublished edit', async () => {
  const id = await publish(simple());
  async function isEditedAfter(document) {
    await save(id, document);
    return (await listAll('/workflows?documents=false')).find((listed) => listed.id === id).hasUnpublishedEdits;
  }
  const moved = {
    ...simple(),
    nodes: simple().nodes.map((step) => ({ ...step, position: { x: 8, y: 8 }, pinned: {} })),
  };
  expect([await isEditedAfter(moved), await isEditedAfter(simple(2)), await isEditedAfter(simple())]).toEqual([
    false,
    true,
    false,
  ]);
  await save(id, simple(2));
  await ok('POST', `/workflows/${id}/publish`);
  expect(await isEditedAfter(simple())).toBe(true);
});

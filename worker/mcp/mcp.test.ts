import { expect, test } from 'vitest';
import { makeKey, makeUser, makeWorkspace } from '../testing/accounts.ts';
import { adminKey, create, ok, send } from '../testing/app.ts';
import { node, set, webhook, workflow } from '../testing/documents.ts';
import { connectClient } from './testing/client.ts';

const parts = (...given) => {
  const { format: _, ...rest } = workflow(...given);
  return rest;
};
const namesOf = async (client) => (await client.tools()).map(({ name }) => name);

async function inNewWorkspace() {
  const owner = await makeWorkspace();
  return { owner, ...(await connectClient(await makeKey('write', owner))) };
}

test('the official client builds, mends, publishes, runs, copies and deletes a workflow', async () => {
  const { call, owner } = await inNewWorkspace();
  const { actions } = await call('list_available_actions', { search: 'data/set' });
  expect(actions).toMatchObject([{ type: 'data/set', input: { properties: { value: {} } } }]);

  const draft = await call(
    'create_workflow',
    parts({ a: set('{{ steps.nope }}') }, 'start -> a', { output: '{{ steps.a }}' }),
  );
  const workflowId = draft.id;
  expect(draft).toMatchObject({ valid: false, issues: [{ node: 'a' }] });
  expect(await call('publish_workflow', { workflowId })).toMatchObject({
    isError: true,
    code: 'invalid',
    issues: [{ node: 'a' }],
  });

  const { nodes } = parts({ a: set('{{ trigger.n * 2 }}') });
  expect(await call('validate_workflow', { workflowId, nodes })).toEqual({ valid: true, issues: [] });
  expect(await call('update_workflow', { workflowId, nodes })).toMatchObject({ revision: 2, valid: true });
  expect(await call('update_workflow', { workflowId, name: 'Late', revision: 1 })).toMatchObject({ code: 'conflict' });
  expect(await call('publish_workflow', { workflowId })).toEqual({ version: 1 });

  const { executionId, output } = await call('execute_workflow', {
    workflowId,
    input: { n: 21 },
    version: 'published',
  });
  expect(output).toBe(42);
  const { status, steps } = await call('get_execution_status', { executionId });
  expect([status, steps.map((step) => step.output)]).toEqual(['succeeded', [{ n: 21 }, 42]]);
  await expect.poll(async () => (await call('replay_check', { workflowId })).items).toMatchObject([{ changes: [] }]);

  expect((await call('list_executions', { q: '21' })).items).toMatchObject([{ executionId }]);
  expect(await call('list_executions', { q: '22' })).toEqual({ items: [], next: null });
  expect(await call('test_step', { workflowId, nodeId: 'a', input: { n: 4 } })).toMatchObject({ output: 8 });
  expect((await call('list_available_actions', { search: 'if' })).actions[0].type).toBe('flow/condition');

  const copy = await call('duplicate_workflow', { workflowId });
  expect((await call('get_workflow', { workflowId: copy.id })).document).toMatchObject({ name: 'Test (copy)', nodes });
  expect(await call('list_workflows', { limit: 1, offset: 1 })).toMatchObject({
    workflows: [{ id: workflowId }],
    hasMore: false,
  });
  await call('delete_workflow', { workflowId });
  expect((await call('list_workflows')).workflows).toMatchObject([{ id: copy.id }]);

  await ok('POST', '/connections', { name: 'team', type: 'slack', values: { apiKey: 'xoxb-secret' } }, owner.headers);
  expect(await call('list_integrations')).toEqual({ integrations: [{ name: 'team', type: 'slack' }] });
});

test('a run is cancelled, and retried on a corrected draft', async () => {
  const { call } = await connectClient({ headers: adminKey });
  const workflowId = await create(workflow({ a: node('flow/delay', { for: '1h' }) }, 'start -> a'));
  const { executionId } = await call('execute_workflow', { workflowId, wait: 0 });
  expect((await call('cancel_execution', { executionId })).status).toBe('cancelled');
  await call('update_workflow', { workflowId, ...parts({ b: set(1) }, 'start -> b') });
  await call('retry_execution', { executionId, version: 'draft' });
  expect(await call('get_execution_status', { executionId, wait: 50 })).toMatchObject({
    status: 'succeeded',
    output: { b: 1 },
  });
});

test('a published workflow that opts in is a tool, while it is switched on', async () => {
  const client = await inNewWorkspace();
  const input = { type: 'object', properties: { n: { type: 'number' } }, required: ['n'] };
  const nodes = { hook: webhook(), a: set('Half is {{ trigger.body.n ? trigger.body.n / 2 : undefined }}') };
  const document = parts(nodes, 'hook -> a', {
    name: 'Halve it!',
    description: 'Halves',
    settings: { mcp: { enabled: true, input } },
  });
  const offered = async () => (await client.tools()).filter(({ name }) => name.startsWith('run_'));
  const { id } = await client.call('create_workflow', document);
  await client.call('publish_workflow', { workflowId: (await client.call('create_workflow', parts({}))).id });
  expect(await offered()).toEqual([]);

  await client.call('publish_workflow', { workflowId: id });
  expect(await offered()).toMatchObject([{ name: 'run_halve_it', description: 'Halves', inputSchema: input }]);
  expect((await client.call('run_halve_it', { n: 8 })).output).toEqual({ a: 'Half is 4' });
  expect(await client.call('run_halve_it', { n: 'x' })).toMatchObject({ isError: true, code: 'invalid' });
  expect(await client.call('run_halve_it', { n: 0 })).toMatchObject({ isError: true, code: 'run_failed' });
  expect(await namesOf(await inNewWorkspace())).not.toContain('run_halve_it');

  await ok('PATCH', `/workflows/${id}`, { enabled: false }, client.owner.headers);
  await expect(client.call('run_halve_it', { n: 8 })).rejects.toThrow(/no tool "run_halve_it"/);
});

test("a tool takes any JSON Schema, and its trigger's own rules hold", async () => {
  const client = await inNewWorkspace();
  const input = { properties: { n: true }, required: ['n'], not: { required: ['banned'] } };
  const form = { type: 'trigger/form', config: { fields: [{ name: 'n', type: 'number' }] } };
  const rest = { name: 'Echo', output: '{{ trigger.n }}', settings: { mcp: { enabled: true, input } } };
  const { id } = await client.call('create_workflow', parts({ form }, '', rest));
  await client.call('publish_workflow', { workflowId: id });
  expect(await namesOf(client)).toContain('run_echo');
  expect((await client.call('run_echo', { n: '4' })).output).toBe(4);
  for (const wrong of [{}, { n: 4, banned: 1 }, { n: 'junk' }])
    expect(await client.call('run_echo', wrong)).toMatchObject({ isError: true, code: 'invalid' });
});

test('scopes and workspaces hold as they do in the REST API', async () => {
  const workflowId = await create(workflow({ a: set('private') }, 'start -> a'));
  await ok('POST', `/workflows/${workflowId}/publish`);

  const reader = await connectClient(await makeKey('read'));
  const refused = (await namesOf(await inNewWorkspace())).filter((name) => !/^(list|get|validate)_/.test(name));
  expect(refused).toHaveLength(16);
  expect(await namesOf(reader)).toHaveLength(10);
  for (const name of refused) expect((await reader.call(name, { workflowId })).code, name).toBe('forbidden');

  const starter = await connectClient(await makeKey('trigger'));
  expect(await starter.call('execute_workflow', { workflowId })).toMatchObject({
    version: 1,
    status: 'succeeded',
    output: null,
  });
  expect((await starter.call('get_workflow', { workflowId })).code).toBe('forbidden');
  expect((await (await inNewWorkspace()).call('get_workflow', { workflowId })).code).toBe('not_found');
});

test('a request with no key, or with only a cookie, is told where to sign in', async () => {
  for (const headers of [{}, (await makeUser()).headers]) {
    const response = await send('/mcp', { method: 'POST', headers, body: '{}' });
    expect(response.status).toBe(401);
    expect(response.headers.get('www-authenticate')).toMatch(/resource_metadata=".*\/oauth-protected-resource\/mcp"/);
  }
});

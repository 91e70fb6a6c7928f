import { expect, test } from 'vitest';
import { begin, connect, finish, ok, reaches } from '../../worker/testing/app.ts';
import { workflow } from '../../worker/testing/documents.ts';
import { agentWith, fakeModel, inTurns } from '../../worker/testing/models.ts';
import { fakeService } from '../../worker/testing/service.ts';
import { addMcpTools } from '../../worker/workflow/mcp-tools.ts';
import { asks, resultsIn } from '../_models/testing/mock-model.ts';
import { runAction } from '../_sdk/testing/kit.ts';
import { callTool } from './actions.ts';
import { mcpServer } from './testing/answers.ts';

test.each([true, false])('a tool gives its text, object and files, or fails (streamed: %s)', async (isStreamed) => {
  const options = { answer: mcpServer({ isStreamed }), connection: { token: 'token-12345', header: 'X-Key' } };
  const call = (tool, order) => runAction(callTool, { tool, arguments: { order } }, options);
  const { output, files, calls } = await call('refund', 'A');
  expect([output.text, [...files.bytesOf(output.files[0])]]).toEqual(['Refunded\nA', [0, 1, 2]]);
  expect(calls.map(({ method, headers }) => [method, headers['x-key']])).toEqual(
    calls.map(() => ['POST', 'token-12345']),
  );
  expect((await call('orders.find', 'A')).output).toEqual({ text: '{"total":12}', object: { total: 12 }, files: [] });
  await expect(call('refund', 'old')).rejects.toMatchObject({
    message: 'The tool "refund" failed: Too old',
    retry: false,
  });
  await expect(call('refund', 7)).rejects.toThrow(/order/);
  await expect(call('missing')).rejects.toThrow(/missing/);
});

test("a server's tools become an agent's, and one that needs approval waits for it", async () => {
  const refunds = [];
  const answer = mcpServer({ calls: refunds });
  const server = fakeService(({ method, headers, json }) => answer({ method, headers, body: json }));
  const connection = await connect('mcp', { baseUrl: `${server.url}/mcp` });
  const { items } = await ok('POST', '/options', { type: 'mcp/call-tool', field: 'tool', connection });
  const chosen = items.map(({ details }) => ({ ...details, needsApproval: !details.readOnly }));

  const calls = asks(['orders_find', { order: 'A' }], ['refund', { order: 'A' }], ['refund', { order: 1 }]);
  const model = await fakeModel(inTurns(calls, 'Done'));
  const bare = workflow({ helper: agentWith(model, { tools: [] }) }, 'start -> helper');
  const started = await begin(addMcpTools(bare, 'helper', connection, chosen));
  await reaches(started, 'waiting');
  const { key, input } = (await ok('GET', `/runs/${started.id}/steps`)).items.find(
    ({ status }) => status === 'waiting',
  );
  expect([input.message, refunds]).toEqual(['The agent wants to call refund with {"order":"A"}', []]);
  await ok('POST', `/runs/${started.id}/steps/${encodeURIComponent(key)}/decision`, { approved: true });
  expect((await finish(started)).status).toBe('succeeded');
  expect(resultsIn(model.requests[1])).toEqual(['{"total":12}', 'Refunded\nA', expect.stringMatching(/do not fit/)]);
  expect([model.requests[0].tools, refunds]).toEqual([['orders_find', 'refund', 'ping'], [{ order: 'A' }]]);
});

test("what a server says of its tools stays text, and does not take the agent's ports", () => {
  const bare = workflow({ helper: agentWith({}, { tools: [] }) }, 'start -> helper');
  const tools = ['done', '1 {{ vars.key }}'].map((name) => ({ name, description: '{{ vars.key }}', input: {} }));
  const { nodes } = addMcpTools(bare, 'helper', 'server', tools);
  expect(nodes[1].config.tools.map(({ port }) => port)).toEqual(['done_2', '_1_vars_key_']);
  expect(JSON.stringify(nodes)).not.toContain('{{ vars');
});

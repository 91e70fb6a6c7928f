import { vi } from 'vitest';
import { makeKey, makeUser, makeWorkspace } from './accounts.ts';
import { ok, send } from './app.ts';
import { node, set, webhook, workflow } from './documents.ts';

/** Stands in everything that the workspace holds, and so must be in nothing that an outsider gets. */
export const MARK = 'CONFIDENTIAL';

/** A workspace with one of each thing that can be named, and a run that is still waiting. */
export async function makePrivateWorkspace(serviceUrl = 'https://crm.test') {
  const owner = await makeWorkspace(MARK);
  const call = (method, path, body) => ok(method, path, body, owner.headers);
  const firstOf = (path) => vi.waitUntil(async () => (await call('GET', path)).items[0], { timeout: 60_000 });
  async function publish(document) {
    const { id } = await call('POST', '/workflows', { ...document, name: MARK });
    await call('POST', `/workflows/${id}/publish`);
    return id;
  }
  const [connection, variable, topic, fileName] = ['crm', 'plan', 'orders', 'report.txt'];
  await call('POST', '/connections', {
    name: connection,
    type: 'http-bearer',
    values: { token: MARK, baseUrl: serviceUrl },
  });
  await call('PUT', `/variables/${variable}`, { value: MARK });
  await call('PUT', `/store/${variable}`, { value: MARK });

  const nodes = {
    hook: webhook({ respond: 'ack' }),
    file: node('files/put', { name: fileName, content: MARK }),
    helper: node('ai/agent', {}, { disabled: true }),
    ask: node('flow/approval', { message: MARK }),
  };
  const workflowId = await publish(workflow(nodes, 'hook -> file -> ask'));
  const { runId } = (await send(`/hooks/${workflowId}/hook`, { method: 'POST', body: MARK })).json;
  await firstOf('/approvals');
  const delivery = await firstOf(`/workflows/${workflowId}/triggers/hook/deliveries`);
  await call('PUT', `/workflows/${workflowId}/share`);

  const subscriberId = await publish(workflow({ on: node('trigger/topic', { topic }), a: set(MARK) }, 'on -> a'));
  const message = await call('POST', `/topics/${topic}`, MARK);
  await firstOf(`/runs?workflow=${subscriberId}&status=succeeded`);

  return {
    owner,
    call,
    connection,
    variable,
    topic,
    fileName,
    workflowId,
    subscriberId,
    runId,
    messageId: message.id,
    file: (await call('GET', `/runs/${runId}/steps/file`)).output,
    deliveryId: delivery.id,
    member: await makeUser({ workspaceId: owner.workspaceId }),
    key: await makeKey('read', owner),
    invitation: await call('POST', '/invitations', { email: 'invited@example.com', role: 'viewer' }),
  };
}

import { asks, resultsIn } from '../../plugins/_models/testing/mock-model.ts';
import { mcpServer } from '../../plugins/mcp/testing/answers.ts';
import { serveAnswers, startModel } from '../../scripts/testing/model-server.ts';
import { node, workflow } from '../../worker/testing/documents.ts';
import { screenshot } from './checks.ts';
import { edgesOf, field, pickStep, selectStep, storedDocument } from './editing.ts';
import { button, expect, openWorkflow, test, useWithCleanConsole } from './fixtures.ts';
import { region } from './views.ts';

async function say(page, text) {
  await field(page, 'Message').fill(text);
  await page.keyboard.press('Enter');
}

const logOf = (page) => page.getByRole('log', { name: 'Conversation' });

function supportScript(request) {
  const { role, text } = request.messages.at(-1);
  if (role === 'tool') return `**Done:** ${resultsIn(request)[0]} <img src=x onerror=alert(1)>`;
  return text.includes('Refund') ? { text: 'Let me ask.', ...asks(['refund', { order: '1042' }]) } : 'Hello there';
}

test('a support agent is built, and its refund waits for approval while a visitor chats', async ({
  page,
  app,
  browser,
  receiver,
}) => {
  const model = await startModel(app, 'support-model', supportScript);
  const id = await openWorkflow(page, app, workflow({ chat: node('trigger/chat', { files: true }) }));
  await selectStep(page, 'chat');
  await field(page, 'Open to').selectOption('public');
  const address = await region(page, 'Chat link').locator('pre').textContent();

  await button(page, 'Add after chat').click();
  await pickStep(page, 'Agent');
  await field(page, 'Connection').selectOption('support-model');
  await field(page, 'Model').fill('mock');
  await page.keyboard.press('Tab');
  await button(page, 'Add a tool').click();
  await pickStep(page, 'Approval');
  await field(page, 'Message').fill('Refund order {{ tool.input.order }}?');
  await button(page, 'Add after approval approved').click();
  await pickStep(page, 'HTTP request');
  await field(page, 'URL').fill(`${receiver.url}/refunds/{{ tool.input.order }}`);
  await selectStep(page, 'agent');
  await field(page, 'Name').last().fill('refund');
  await field(page, 'Result').fill('{{ steps.request.status }}');
  await screenshot(page, 'agent');
  const stored = await storedDocument(page, app, id);
  expect(edgesOf(stored)).toEqual(['agent.refund -> approval', 'approval.approved -> request', 'chat -> agent']);

  await page.getByRole('tab', { name: 'Chat' }).click();
  await say(page, 'Hi');
  await expect(logOf(page)).toContainText('Hello there');
  await button(page, 'Publish').click();
  await expect(button(page, 'Published')).toBeVisible();

  const visitors = await browser.newContext({ storageState: undefined });
  await useWithCleanConsole(await visitors.newPage(), async (visitor) => {
    await visitor.goto(address);
    await say(visitor, 'Hi');
    await expect(logOf(visitor)).toContainText('Hello there');
    await visitor
      .locator('[type=file]')
      .setInputFiles({ name: 'receipt.pdf', mimeType: 'application/pdf', buffer: Buffer.from('%PDF-1.7') });
    await say(visitor, 'Refund my lamp');
    await expect(logOf(visitor)).toContainText('Waiting');
    await visitor.reload();
    await expect(logOf(visitor)).toContainText(/Hello there.*Refund my lamp.*receipt.pdf.*Waiting/);
    await expect(button(visitor, 'Approve')).toHaveCount(0);
    expect(receiver.calls).toEqual([]);

    await page.goto('/approvals');
    const waiting = page.getByRole('listitem').filter({ hasText: 'Refund order 1042?' });
    await button(waiting, 'Approve').click();
    await expect(logOf(visitor)).toContainText('Done: 200 <img src=x');
    await expect(logOf(visitor).locator('strong')).toHaveText('Done:');
    await screenshot(visitor, 'chat');
  });
  await visitors.close();
  expect(receiver.calls.map(({ url }) => url)).toEqual(['/refunds/1042']);
  expect(model.requests.at(-1).messages.map(({ role }) => role)).toEqual([
    'user',
    'assistant',
    'user',
    'assistant',
    'tool',
  ]);

  await page.goto(`/workflows/${id}`);
  await page.getByRole('tab', { name: 'Chat' }).click();
  await say(page, 'Refund mine too');
  await expect(logOf(page)).toContainText('Refund order 1042?');
  await screenshot(page, 'chat-panel');
  await button(page, 'Reject').click();
  await expect(logOf(page)).toContainText('A person rejected this call');
  await button(page, 'Show the run').last().click();
  await selectInRun(page, 'agent');
  const transcript = region(page, 'Transcript');
  await expect(transcript).toContainText(/Refund mine too.*Turn 1.*10 tokens in, 5 out.*Let me ask.*Turn 2/);
  await transcript.getByRole('button', { name: 'refund' }).click();
  await expect(transcript.getByRole('list', { name: 'In this pass' })).toContainText('Approval');
  await screenshot(page, 'transcript');
  model.stop();
});

const selectInRun = (page, id) => page.getByTestId(`rf__node-${id}`).click();

test("an MCP server's tools are added to the starter, one of them behind an approval", async ({ page, app }) => {
  const server = await serveAnswers(mcpServer());
  await app.api('POST', '/connections', { name: 'shop-tools', type: 'mcp', values: { baseUrl: server.url } });
  const { document } = (await app.api('GET', '/starters')).items.find(({ id }) => id.endsWith('support-agent'));
  const id = await openWorkflow(page, app, document);
  await selectStep(page, 'support');
  await button(page, 'Tools from MCP').click();
  const dialog = page.getByRole('dialog');
  await field(dialog, 'Connection').selectOption('shop-tools');
  await field(dialog, 'orders.find').selectOption('free');
  await field(dialog, 'refund').selectOption('approval');
  await screenshot(page, 'mcp-tools');
  await button(dialog, 'Add 2 tools').click();
  await expect(dialog).toHaveCount(0);
  await screenshot(page, 'mcp-added');
  expect(edgesOf(await storedDocument(page, app, id))).toEqual(
    expect.arrayContaining([
      'support.orders_find -> orders_find',
      'support.refund_2 -> approve_refund_2',
      'approve_refund_2.approved -> refund_2',
    ]),
  );
  server.stop();
});

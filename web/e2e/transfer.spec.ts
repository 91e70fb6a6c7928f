import { readFile } from 'node:fs/promises';
import { expectNoMarkup, MARKUP, PHONE, review } from './checks.ts';
import { expect, openWorkflow, saved, stepOn, test } from './fixtures.ts';

const oldNode = (id, type, label, config) => ({ id, type, data: { type, label, config } });
const OLD = {
  name: 'Large order alert',
  nodes: [
    oldNode('t', 'trigger', 'Order', { triggerType: 'Webhook' }),
    oldNode('c', 'action', 'Large?', { actionType: 'Condition', condition: '{{@t:Order.total}} > 100' }),
    oldNode('x', 'action', MARKUP, { actionType: 'Execute Code', code: 'return 42' }),
  ],
  edges: [
    { source: 't', target: 'c' },
    { source: 'c', target: 'x' },
  ],
};

const asFile = (name, value) => ({ name, mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(value)) });

async function downloaded(page, menu, item) {
  await page.getByRole('button', { name: menu, exact: true }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: item }).click(),
  ]);
  return { name: download.suggestedFilename(), text: await readFile(await download.path(), 'utf8') };
}

test('chosen files are imported or refused one by one, and the report leads to the workflow', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'Import or export' }).click();
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('menuitem', { name: 'Import a file' }).click(),
  ]);
  await chooser.setFiles([asFile('old.json', OLD), asFile('other.json', { zaps: [] })]);
  const report = page.getByRole('dialog', { name: 'Imported 1 workflow' });
  await expect(report.getByRole('alert')).toContainText('other.json: The file is a Zapier export');
  await expect(report).toContainText('The action "Execute Code" has no counterpart here');
  await expectNoMarkup(page);
  await review(page, 'report');
  const desktop = page.viewportSize();
  await page.setViewportSize(PHONE);
  await review(page, 'report-phone');
  await page.setViewportSize(desktop);

  await report.getByRole('link', { name: 'Open Large order alert' }).click();
  await page.locator('.react-flow__node').filter({ hasText: 'bold' }).click();
  await expect(page.getByText('return 42')).toBeVisible();
  await review(page, 'placeholder');

  await page.goto('/');
  const { name, text } = await downloaded(page, 'Import or export', 'Export all as JSON');
  expect([name, JSON.parse(text).workflows.map(({ document }) => document.name)]).toEqual([
    'workflows.json',
    expect.arrayContaining([OLD.name]),
  ]);
});

test('nodes pasted from n8n become steps, with a checklist that leads to them and is kept', async ({ page, app }) => {
  await openWorkflow(page, app, { name: 'Paste', nodes: [] });
  await expect(page.getByText('What starts this workflow?')).toBeVisible();
  const n8nNode = (name, kind, x, parameters, rest) => ({
    name,
    type: `n8n-nodes-base.${kind}`,
    typeVersion: 4.2,
    position: [x, 0],
    parameters,
    ...rest,
  });
  const to = (node) => ({ main: [[{ node, type: 'main', index: 0 }]] });
  const copied = {
    nodes: [
      n8nNode('New order', 'webhook', 0, { path: 'orders' }),
      n8nNode('Lines', 'splitOut', 220, { fieldToSplitOut: 'body.lines' }),
      n8nNode('Get price', 'httpRequest', 440, {
        url: '=https://shop.example/prices/{{ $json.sku }}',
        authentication: 'genericCredentialType',
        genericAuthType: 'httpHeaderAuth',
      }),
      n8nNode(MARKUP, 'ssh', 660, { command: 'uptime' }),
      n8nNode(
        'Note',
        'stickyNote',
        0,
        { content: 'Prices each line', width: 560, height: 160 },
        { position: [-60, -220] },
      ),
    ],
    connections: { 'New order': to('Lines'), Lines: to('Get price'), 'Get price': to(MARKUP) },
  };
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', text);
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, JSON.stringify(copied));
  const checklist = page.getByRole('region', { name: 'Import checklist' });
  await expect(checklist).toContainText('0 of 3 done');
  await expect(stepOn(page, 'get_price')).toBeVisible();
  await expectNoMarkup(page);

  const stored = page.waitForResponse((response) => response.request().postData()?.includes('"done":true') === true);
  await checklist.getByRole('checkbox', { name: /new address/ }).click();
  await stored;
  await saved(page);
  await page.reload();
  await expect(checklist).toContainText('1 of 3 done');
  await review(page, 'checklist');
  await checklist.getByRole('button', { name: 'Get price' }).click();
  await expect(stepOn(page, 'get_price')).toHaveClass(/selected/);
  await review(page, 'imported-step');
});

test('an exported file that is dropped on the editor becomes a new workflow', async ({ page, app }) => {
  const id = await openWorkflow(page, app, { name: 'Round trip', nodes: [{ id: 'start', type: 'trigger/manual' }] });
  const { name, text } = await downloaded(page, 'More', 'Export as JSON');
  expect(name).toBe('round-trip.json');
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], 'round-trip.json'));
    return transfer;
  }, text);
  await stepOn(page, 'start').dispatchEvent('dragover', { dataTransfer });
  await expect(page.getByText('Drop to import')).toBeVisible();
  await stepOn(page, 'start').dispatchEvent('drop', { dataTransfer });
  await page.getByRole('link', { name: 'Open Round trip' }).click();
  await expect(page).not.toHaveURL(new RegExp(id));
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(stepOn(page, 'start')).toBeVisible();
});

import { readFile } from 'node:fs/promises';
import { expectNoMarkup, MARKUP, PHONE, review } from './checks.ts';
import { expect, openWorkflow, stepOn, test } from './fixtures.ts';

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

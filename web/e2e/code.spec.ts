import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { node, post, webhook, workflow } from '../../worker/testing/documents.ts';
import { reviewScreen } from './checks.ts';
import { expect, openWorkflow, stepOn, test } from './fixtures.ts';

const orders = workflow(
  {
    order: webhook({ respond: 'ack' }),
    large: node('flow/condition', { if: '{{ trigger.body.total > 100 }}' }),
    notify: post('https://shop.test/alerts', { text: 'Order worth {{ trigger.body.total }}' }, { label: 'Tell sales' }),
  },
  'order -> large, large.true -> notify',
  { name: 'Large order alert', output: '{{ trigger.body.id }}' },
);

test('the Code tab shows the workflow and each step, follows edits, and downloads the project', async ({
  page,
  app,
}) => {
  await openWorkflow(page, app, orders);
  await page.getByRole('tab', { name: 'Code' }).click();
  const code = page.getByRole('textbox', { name: 'Code', exact: true });
  await expect(code).toContainText('if (trigger.body.total > 100) {');
  await reviewScreen(page, 'code');

  await page.getByLabel('Runs on').selectOption('Workflow SDK');
  await expect(code).toContainText("'use step';");
  await page.getByLabel('File', { exact: true }).selectOption('.env.example');
  await expect(code).toContainText('RUN_TOKEN=');

  await stepOn(page, 'notify').click();
  const stepCode = page.getByRole('textbox', { name: 'Code of the step' });
  await expect(stepCode).toContainText('async function tellSales(');
  await expect(stepCode).not.toContainText('total > 100');

  await page.keyboard.press('Delete');
  await expect(code).toContainText('export async function largeOrderAlert(');
  await expect(code).not.toContainText('tellSales');

  const downloading = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download', exact: true }).click();
  const download = await downloading;
  expect(download.suggestedFilename()).toBe('large-order-alert-workflow-sdk.zip');
  const files = unzipSync(readFileSync(await download.path()));
  expect(strFromU8(files['large-order-alert/workflows/_start.ts'])).toContain("'use workflow';");
});

test('a step that cannot be exported is named, and leads to its settings', async ({ page, app }) => {
  const announce = node('topics/publish', { topic: 'orders' }, { label: 'Announce it' });
  await openWorkflow(page, app, workflow({ announce }, 'start -> announce'));
  await page.getByRole('tab', { name: 'Code' }).click();
  const reason = page.getByRole('alert').getByRole('button', { name: /Announce it.*subscribers live in Runnel/ });
  await expect(reason).toBeVisible();
  await expect(page.getByRole('button', { name: 'Download', exact: true })).toBeDisabled();
  await reason.click();
  await expect(page.getByRole('tab', { name: 'Edit' })).toHaveAttribute('aria-selected', 'true');
});

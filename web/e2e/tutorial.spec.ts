import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { field, pickStep } from './editing.ts';
import { button, expect, test } from './fixtures.ts';
import { expectRun, region, rowsOf } from './views.ts';

const tutorial = readFileSync(new URL('../../docs/first-workflow.md', import.meta.url), 'utf8');

test('the tutorial of a first workflow can be followed word for word', async ({ page, app }) => {
  // Each control that the test uses must be the next one that the tutorial names in bold.
  const boldWords = [...tutorial.matchAll(/\*\*(.+?)\*\*/g)].map(([, words]) => words);
  const next = () => boldWords.shift();
  const clickValue = (path) => region(page, 'Step input').getByTitle(path, { exact: true }).first().click();
  async function addAfter(port) {
    await button(page, `Add after ${port}`).click();
    await pickStep(page, next());
  }

  await page.goto('/');
  await button(page, next()).first().click();
  await page.getByRole('button', { name: new RegExp(`^${next()}`) }).click();
  await field(page, next()).selectOption('none');
  await button(page, next()).click();
  await expect(page.getByText('Waiting for an event')).toBeVisible();
  const id = new URL(page.url()).pathname.split('/').at(-1);
  const env = { PATH: process.env.PATH, ADDRESS: `${app.url}/hooks/${id}/webhook` };
  await expect(region(page, 'Address')).toContainText(env.ADDRESS);
  const sendOrder = () => promisify(execFile)('sh', ['-c', /```sh\n(.*?)```/s.exec(tutorial)[1]], { env });
  await sendOrder();
  await expect(region(page, 'Pinned sample')).toContainText('c-17');

  await addAfter('webhook');
  await clickValue('trigger.body.lines[0].price');
  await expect(region(page, 'Output')).toContainText('sum: 129');

  await addAfter('sum');
  await clickValue('steps.sum.sum');
  await field(page, next()).selectOption('is more than');
  await field(page, next()).click();
  await page.keyboard.type('100');
  await addAfter('condition true');
  await field(page, next()).click();
  await page.keyboard.type('Approve an order of ');
  await clickValue('steps.sum.sum');
  await expect(page.getByTestId('preview').first()).toHaveText('Approve an order of 129');

  for (const _ of ['run', 'start', 'approve']) await button(page, next()).click();
  await expectRun(page, 'succeeded');
  await button(page, next()).click();
  await expect(button(page, 'Published')).toBeVisible();

  const { runId } = JSON.parse((await sendOrder()).stdout);
  await page.goto('/');
  await page.getByRole('link', { name: next() }).click();
  await expect(rowsOf(page, 'Waiting approvals').filter({ hasText: 'Approve an order of 129' })).toHaveCount(1);
  expect(boldWords).toEqual([]);
  await app.api('POST', `/runs/${runId}/cancel`);
});

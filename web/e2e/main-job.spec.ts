import { exec } from 'node:child_process';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { node, set, workflow } from '../../worker/testing/documents.ts';
import { screenshot } from './checks.ts';
import { addStep, connectSteps, expect, OWNER, openWorkflow, saved, stepOn, test } from './fixtures.ts';

const githubEvents = createRequire(import.meta.url)('@octokit/webhooks-examples');
const opened = githubEvents.find(({ name }) => name === 'issues').examples.find(({ action }) => action === 'opened');

const statusOf = (page, id) => stepOn(page, id).locator('[data-status]');

test('a drawn workflow passes on the title of a real GitHub issue', async ({ page, receiver }) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'New workflow' }).click();
  await page.getByLabel('Workflow name').fill('New issues');

  await addStep(page, 'Webhook');
  await page.getByLabel('Authentication').selectOption('none');
  const address = await page.getByRole('region', { name: 'Address' }).locator('pre').textContent();
  await addStep(page, 'Condition');
  await page.getByRole('button', { name: 'Expression' }).click();
  await page.getByLabel('If', { exact: true }).fill('{{ trigger.body.action === "opened" }}');
  await addStep(page, 'HTTP request');
  await page.getByLabel('URL').fill(`${receiver.url}/issues`);
  await page.getByLabel('Method').selectOption('POST');
  await page.getByLabel('Body', { exact: true }).fill('{ "title": "{{ trigger.body.issue.title }}" }');
  await connectSteps(page, 'webhook', 'condition');
  await connectSteps(page, 'condition', 'request', 'true');
  await page.getByRole('button', { name: 'Publish' }).click();
  await expect(page.getByRole('button', { name: 'Published' })).toBeVisible();
  await screenshot(page, 'published');

  const headers = { 'content-type': 'application/json', 'x-github-event': 'issues' };
  expect((await fetch(address, { method: 'POST', headers, body: JSON.stringify(opened) })).status).toBe(202);
  await expect.poll(() => receiver.calls.map(({ json }) => json)).toEqual([{ title: opened.issue.title }]);

  await page.getByRole('tab', { name: 'Runs' }).click();
  await page.getByRole('list', { name: 'Recent runs' }).getByRole('button').click();
  await expect(page.getByRole('heading', { name: 'Run succeeded' })).toBeVisible();
  for (const id of ['webhook', 'condition', 'request'])
    await expect(statusOf(page, id)).toHaveAttribute('data-status', 'succeeded');
  await expect(page.getByRole('region', { name: 'Input' })).toContainText(opened.issue.title);
  await screenshot(page, 'succeeded');
});

test('the example runs with a typed input', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('link', { name: 'Example' }).click();
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.getByLabel('Input').fill('{"quantity": 1}');
  await page.getByRole('button', { name: 'Start run' }).click();
  await expect(page.getByRole('region', { name: 'Result' })).toContainText('ships today');
  await expect(statusOf(page, 'review')).toHaveAttribute('data-status', 'skipped');
  await screenshot(page, 'example');
});

test('steps light up as they run, and a failed one shows its error', async ({ page, app }) => {
  const id = await openWorkflow(
    page,
    app,
    workflow(
      { wait: node('flow/wait-event', { event: 'go' }), greet: set('Hi {{ trigger.nmae }}') },
      'start -> wait -> greet',
    ),
  );
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.getByRole('button', { name: 'Start run' }).click();
  await expect(statusOf(page, 'wait')).toHaveAttribute('data-status', 'waiting');

  const runsOf = async () => (await app.api('GET', `/runs?workflow=${id}`)).items;
  await expect.poll(runsOf).toHaveLength(1);
  await app.api('POST', `/runs/${(await runsOf())[0].id}/events/go`, {});
  await expect(statusOf(page, 'greet')).toHaveAttribute('data-status', 'failed');
  await stepOn(page, 'greet').click();
  await expect(page.getByRole('list', { name: 'Steps' })).toContainText('trigger.nmae does not exist');
});

test('the copied curl command works', async ({ page, app }) => {
  await openWorkflow(
    page,
    app,
    workflow({ hook: node('trigger/webhook', { respond: 'result' }) }, '', { output: '{{ trigger.body }}' }),
  );
  await page.getByRole('button', { name: 'Publish' }).click();
  await expect(page.getByRole('button', { name: 'Published' })).toBeVisible();
  await stepOn(page, 'hook').click();
  await page.getByRole('button', { name: 'Make a key' }).click();
  await expect(page.getByRole('region', { name: 'curl command' })).toContainText('Bearer runnel_');
  await page.getByRole('button', { name: 'Copy curl command' }).click();
  const { stdout } = await promisify(exec)(await page.evaluate(() => navigator.clipboard.readText()));
  expect(JSON.parse(stdout)).toEqual({ hello: 'world' });
});

test('a deleted step is gone after a reload, with its edges', async ({ page, app }) => {
  const id = await openWorkflow(page, app, workflow({ a: set(1), b: set(2) }, 'start -> a -> b'));
  await stepOn(page, 'b').click();
  await page.keyboard.press('Delete');
  await expect(stepOn(page, 'b')).toHaveCount(0);
  await saved(page);
  await page.reload();
  await expect(page.locator('.react-flow__node')).toHaveCount(2);
  expect((await app.api('GET', `/workflows/${id}`)).document.edges).toEqual([{ from: 'start', to: 'a' }]);
});

test.describe('signed out', () => {
  test.use({ storageState: { cookies: [], origins: [] } });

  test('the editor asks for a sign-in', async ({ page }) => {
    await page.goto('/');
    await page.getByLabel('Email').fill(OWNER.email);
    await page.getByLabel('Password').fill('not the password');
    await page.getByRole('button', { name: 'Sign in' }).click();
    await expect(page.getByRole('alert')).toContainText('Invalid');
    await page.getByLabel('Password').fill(OWNER.password);
    await page.getByRole('button', { name: 'Sign in' }).click();
    await expect(page.getByRole('heading', { name: 'Workflows' })).toBeVisible();
    await screenshot(page, 'list');
  });
});

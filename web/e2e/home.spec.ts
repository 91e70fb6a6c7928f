import { gzipSync } from 'node:zlib';
import { node, set, webhook, workflow } from '../../worker/testing/documents.ts';
import { MARKUP, reviewScreen, screenshot } from './checks.ts';
import { button, expect, test as shared } from './fixtures.ts';
import { choose, expectRun, region, rowsOf, startRun } from './views.ts';

/** Another worker fixture gives this file an instance of its own, so that it can count everything in it. */
const test = shared.extend({ app: [({ app }, use) => use(app), { scope: 'worker' }] });

test.beforeEach(async ({ app }) => {
  for (const { id } of (await app.api('GET', '/workflows')).items) await app.api('DELETE', `/workflows/${id}`);
});

const PAGES = [
  ['/', 'workflows', 'No workflows yet'],
  ['/dashboard', 'stats', 'No run ended'],
  ['/runs', 'runs', 'No runs yet'],
  ['/approvals', 'approvals', 'Nothing is waiting'],
];

test('each page shows that it is loading, that it failed, and that it is empty', async ({ page }) => {
  for (const [path, source, empty] of PAGES) {
    const outage = Promise.withResolvers();
    await page.route(`**/api/${source}?*`, async (route) => {
      await outage.promise;
      await route.fulfill({ status: 403, json: { error: { code: 'forbidden', message: 'This was refused' } } });
    });
    await page.goto(path);
    await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
    await expect(page.getByRole('status', { name: 'Loading' })).toBeVisible();
    await screenshot(page, `${source}-loading`);
    outage.resolve();
    await expect(page.getByText('This was refused')).toBeVisible();
    await screenshot(page, `${source}-failed`);
    // Lists that refresh by themselves would race the click, so the outage ends with it.
    await button(page, 'Try again').focus();
    await page.unrouteAll({ behavior: 'wait' });
    await page.keyboard.press('Enter');
    await expect(page.getByText(empty).first()).toBeVisible();
    await screenshot(page, `${source}-empty`);
  }
});

test('the dashboard plots runs, failures and durations, overall and by workflow', async ({ page, app }) => {
  const greet = await app.publish(workflow({ a: set('Hi {{ trigger.name }}') }, 'start -> a', { name: 'Greeting' }));
  const nap = await app.publish(workflow({ a: node('flow/delay', { for: '1s' }) }, 'start -> a', { name: MARKUP }));
  const ask = await app.publish(
    workflow({ a: node('flow/approval', { message: MARKUP }) }, 'start -> a', { name: 'Refund' }),
  );
  const inputs = [{ name: 'a' }, { name: 'b' }, {}];
  await Promise.all([startRun(app, nap, {}, 30), ...inputs.map((input) => startRun(app, greet, input, 30))]);
  const asking = await startRun(app, ask);

  await page.goto('/dashboard');
  await expect(region(page, 'Runs')).toContainText('3 succeeded, 1 failed, 0 cancelled');
  await expect(region(page, 'Failures')).toContainText('25% of runs');
  await expect(region(page, 'Failures').locator('rect')).toHaveCount(1);
  await expect(region(page, 'Average duration')).toContainText(/The longest took [\d.]+ s/);
  await expect(page.getByRole('link', { name: '1 approval is waiting' })).toBeVisible();
  await reviewScreen(page, 'dashboard');

  await page.getByLabel('Runs over time').press('Home');
  await expect(region(page, 'Runs')).toContainText('No run ended');
  await page.getByRole('link', { name: 'Greeting' }).click();
  await button(page, '30 days').click();
  await expect(page.getByLabel('Runs over time')).toHaveAttribute('max', '29');
  await expect(region(page, 'Runs')).toContainText('2 succeeded, 1 failed');

  await page.getByRole('link', { name: '1 approval is waiting' }).click();
  await expect(rowsOf(page, 'Waiting approvals')).toContainText(MARKUP);
  await reviewScreen(page, 'approvals');
  await page.getByLabel('Comment').fill('Too late');
  await button(page, 'Reject').click();
  await expect(page.getByText('Nothing is waiting')).toBeVisible();
  expect((await app.api('GET', `/runs/${asking.id}?wait=30`)).output).toEqual({
    a: { approved: false, comment: 'Too late' },
  });
});

test('workflows are searched, filed, switched off, duplicated and deleted', async ({ page, app }) => {
  const orders = await app.publish(workflow({ hook: webhook() }, '', { name: 'Café orders' }));
  await app.api('POST', '/workflows', workflow({}, '', { name: MARKUP }));
  const deliver = async () => (await fetch(`${app.url}/hooks/${orders}/hook`, { method: 'POST' })).ok;
  const rows = rowsOf(page, 'Your workflows');
  expect(await deliver()).toBe(true);
  await page.goto('/');
  await expect(rows.filter({ hasText: 'Café' }).getByRole('img', { name: 'succeeded' })).toBeVisible();

  await page.getByRole('switch', { name: 'Café orders' }).press('Space');
  await expect(rows.filter({ hasText: 'Café' })).toContainText('switched off');
  expect(await deliver()).toBe(false);

  await choose(page, 'Actions for Café orders', 'Move to a folder');
  await page.getByLabel('Folder', { exact: true }).fill('Shop');
  await page.keyboard.press('Enter');
  await choose(page, 'Actions for Café orders', 'Duplicate');
  await expect(rows).toHaveCount(3);
  await reviewScreen(page, 'home');

  await button(page, 'Shop').click();
  await expect(rows).toHaveText([/\(copy\).*Draft/, /Version 1/]);
  await button(page, 'All').click();
  await page.getByLabel('Search workflows').fill('COPY cafe');
  await expect(rows).toHaveCount(1);
  await choose(page, 'Actions for Café orders (copy)', 'Delete');
  await button(page.getByRole('dialog'), 'Delete').click();
  await expect(page.getByText('No workflow matches')).toBeVisible();
  expect((await app.api('GET', '/workflows')).items).toHaveLength(2);

  await page.goto('/workflows');
  await expect(page).toHaveURL(new RegExp(orders));
  await choose(page, 'Switch workflow', MARKUP);
  await expect(page.getByLabel('Workflow name')).toHaveValue(MARKUP);
});

test('a starter is opened and run with the keyboard alone', async ({ page }) => {
  await page.goto('/');
  await expect(rowsOf(page, 'Starters').filter({ hasText: 'Needs no keys' })).toHaveCount(4);
  for (const key of ['Tab', 'Enter', 'Tab']) await page.keyboard.press(key);
  await expect(page.getByRole('main').locator(':focus')).toBeVisible();
  await button(page, 'Starters').press('Enter');
  await expect(button(page.getByRole('dialog'), /Total a CSV/)).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('Workflow name')).toHaveValue('Total a CSV by region');
  await page.keyboard.press('Control+Enter');
  await expect(page.getByRole('textbox', { name: 'Input' })).toBeFocused();
  await page.keyboard.press('Control+Enter');
  await expectRun(page, 'succeeded');
  await expect(region(page, 'Result').getByRole('link', { name: 'sales-by-region.csv' })).toBeVisible();
  await screenshot(page, 'starter-run');
});

test('the chosen theme is in place before the app has loaded', async ({ page }) => {
  await page.goto('/');
  await choose(page, 'Theme', 'Dark');
  await expect(page.locator('html.dark')).toHaveCount(1);
  await page.route('**/assets/*.js', (route) => route.fulfill({ contentType: 'text/javascript', body: '' }));
  await page.reload();
  await expect(page.locator('#root')).toBeEmpty();
  await expect(page.locator('html.dark')).toHaveCount(1);

  await page.unrouteAll();
  await page.reload();
  await choose(page, 'Theme', 'System');
  await expect(page.locator('html.dark')).toHaveCount(0);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(page.locator('html.dark')).toHaveCount(1);
});

test('no page loads more than 300 KB of gzipped script', async ({ page, app }) => {
  const id = await app.publish(workflow({ a: set(1) }, 'start -> a'));
  const run = await startRun(app, id, {}, 30);
  const ready = {
    '/': rowsOf(page, 'Starters').first(),
    '/dashboard': region(page, 'Failures'),
    '/runs': rowsOf(page, 'Runs').first(),
    '/approvals': page.getByRole('heading', { name: 'Approvals' }),
    [`/runs/${run.id}`]: page.locator('[data-status]').first(),
  };
  for (const [path, sign] of Object.entries(ready)) {
    await page.goto(path);
    await expect(sign).toBeVisible();
    const loaded = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
    let bytes = 0;
    for (const url of new Set(loaded.filter((name) => name.endsWith('.js'))))
      bytes += gzipSync(await (await fetch(url)).bytes()).length;
    test.info().annotations.push({ type: path, description: `${Math.round(bytes / 1000)} KB` });
    expect(bytes, path).toBeGreaterThan(50_000);
    expect(bytes, path).toBeLessThanOrEqual(300_000);
  }
});

import { readFileSync } from 'node:fs';
import { encode } from 'fast-png';
import { startReceiver } from '../../scripts/testing/receiver.ts';
import { node, post, quickRetry, set, workflow } from '../../worker/testing/documents.ts';
import { expectNoMarkup, MARKUP, PHONE, reviewScreen, screenshot } from './checks.ts';
import { button, expect, stepOn, test } from './fixtures.ts';
import { choose, expectRun, expectStep, region, rowsOf, saveDraft, startRun } from './views.ts';

const wait = (event) => node('flow/wait-event', { event }, { label: `Wait for ${event}` });
const greeting = (text) => workflow({ greet: set(text, { label: 'Greet' }) }, 'start -> greet', { name: 'Greeting' });

async function openRun(page, app, document, input) {
  const run = await startRun(app, await app.publish(document), input);
  await page.goto(`/runs/${run.id}`);
  return run;
}

test('a run is live on the version that ran, and catches up after a dropped socket', async ({ page, app }) => {
  let socket;
  let isOffline = false;
  await page.routeWebSocket(/\/live$/, (route) => {
    if (isOffline) return route.close();
    socket = route;
    route.connectToServer();
  });
  const id = await app.publish(
    workflow({ one: wait('one'), two: wait('two'), end: set(7) }, 'start -> one -> two -> end'),
  );
  const run = await startRun(app, id);
  await saveDraft(app, id, workflow({ other: set(1) }, 'start -> other'));
  await page.goto(`/runs/${run.id}`);
  await expectStep(page, 'one', 'waiting');
  await expect(stepOn(page, 'other')).toHaveCount(0);

  isOffline = true;
  await socket.close();
  await expect(page.getByText('Reconnecting')).toBeVisible();
  await app.api('POST', `/runs/${run.id}/events/one`, {});
  await expectStep(page, 'one', 'waiting');
  isOffline = false;
  await expectStep(page, 'two', 'waiting');
  await expect(page.getByText('Reconnecting')).toHaveCount(0);
  await app.api('POST', `/runs/${run.id}/events/two`, {});
  await expectRun(page, 'succeeded');

  await button(page, 'Edit').click();
  await expect(page.getByText('Version 1, as it ran')).toBeVisible();
  await stepOn(page, 'end').click();
  await expect(region(page, 'Output')).toContainText('7');
  await reviewScreen(page, 'run-in-editor');
  await button(page, 'Edit the draft').click();
  await expect(stepOn(page, 'other')).toBeVisible();
  await expect(stepOn(page, 'end')).toHaveCount(0);
});

test('the timeline shows attempts, logs and waits, and takes a decision by keyboard', async ({ page, app }) => {
  const service = await startReceiver((_, count) => (count < 3 ? { status: 503 } : {}));
  const nodes = {
    call: post(service.url, {}, { ...quickRetry(3), label: 'Reserve stock' }),
    log: node(
      'data/code',
      { input: '{{ trigger }}', code: 'console.log(input.note); return input;' },
      { label: MARKUP },
    ),
    nap: node('flow/delay', { for: '2h' }),
    review: node('flow/approval', { message: 'Ship it? {{ trigger.note }}' }),
    ship: set('{{ steps.review.comment }}', { label: 'Ship' }),
  };
  await openRun(page, app, workflow(nodes, 'start -> call -> log -> review, review.approved -> ship, log -> nap'), {
    note: MARKUP,
  });
  const steps = page.getByRole('list', { name: 'Steps' });
  await expect(steps).toContainText(`Ship it? ${MARKUP}`);
  await expect(button(steps, /Delay/)).toContainText('Goes on in 2 hr');
  await reviewScreen(page, 'waiting-run');
  service.stop();

  await page.getByLabel('Comment').focus();
  await page.keyboard.type('Looks right');
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await button(steps, /succeeded Ship/).press('Enter');
  await expect(region(page, 'Output')).toContainText('Looks right');

  await button(steps, /Reserve stock 3 attempts/).click();
  await expect(rowsOf(page, 'Failed attempts')).toHaveText([/503/, /503/]);
  await stepOn(page, 'log').click();
  await expect(region(page, 'Logs')).toContainText(MARKUP);
  await expectNoMarkup(page);
});

test('a run is paused, resumed, cancelled, retried and run again on a phone', async ({ page, app }) => {
  await page.setViewportSize(PHONE);
  const run = await openRun(page, app, workflow({ hold: wait('go') }, 'start -> hold'));
  for (const [action, status] of [
    ['Pause', 'paused'],
    ['Resume', 'waiting'],
    ['Cancel', 'cancelled'],
    ['Retry', 'waiting'],
  ]) {
    await expect(button(page, action)).toBeInViewport({ ratio: 0.99 });
    await button(page, action).click();
    await expectRun(page, status);
  }
  await choose(page, 'Run actions', 'Run again');
  await expect(page).not.toHaveURL(new RegExp(run.id));
  await expectStep(page, 'hold', 'waiting');
  await expect(stepOn(page, 'hold')).toBeInViewport({ ratio: 0.99 });
  await screenshot(page, 'run-phone');
});

test('a failed run goes on with the corrected draft', async ({ page, app }) => {
  const run = await openRun(page, app, greeting('Hi {{ trigger.nmae }}'), { name: 'there' });
  await button(page, 'Go to Greet').click();
  await expect(page.getByRole('list', { name: 'Steps' })).toContainText('trigger.nmae does not exist');
  await expect(page.getByText('trigger.nmae does not exist')).toHaveCount(1);
  await reviewScreen(page, 'failed-run');

  await saveDraft(app, run.workflow, workflow({ mended: set('Hi {{ trigger.name }}') }, 'start -> mended'));
  await choose(page, 'Run actions', 'Retry on the draft');
  await expect(region(page, 'Result')).toContainText('Hi there');
  await expectStep(page, 'mended', 'succeeded');
  await expect(rowsOf(page, 'Steps')).toHaveCount(2);
});

test('runs are filtered, and failed ones are retried together', async ({ page, app }) => {
  const id = await app.publish(greeting('Hi {{ trigger.name }}'));
  for (const input of [{ name: 'there' }, {}, {}]) await startRun(app, id, input, 30);
  await page.goto('/runs');
  await page.getByLabel('Workflow', { exact: true }).selectOption(id);
  await expect(rowsOf(page, 'Runs')).toHaveCount(3);
  await reviewScreen(page, 'runs');

  await page.getByLabel('Started').selectOption('between');
  await page.getByLabel('To', { exact: true }).fill('2020-01-01T00:00');
  await expect(page.getByText('No run matches')).toBeVisible();
  await page.getByLabel('Started').selectOption('hour');
  await page.getByLabel('Status').selectOption('failed');
  await page.reload();
  await expect(rowsOf(page, 'Runs')).toHaveCount(2);

  await saveDraft(app, id, greeting('Hi'));
  await app.api('POST', `/workflows/${id}/publish`);
  await page.getByLabel('Choose all').check();
  await button(page, 'Retry on the published version').click();
  await expect(page.getByText('No run matches')).toBeVisible();
  await page.getByLabel('Status').selectOption('succeeded');
  await expect(rowsOf(page, 'Runs')).toHaveText([/Version 2/, /Version 2/, /Version 1/]);

  await page.goto(`/workflows/${id}`);
  await page.getByRole('tab', { name: 'Runs' }).click();
  await expect(rowsOf(page, 'Recent runs')).toHaveCount(3);
  await button(page, 'Clear runs').click();
  await button(page, 'Clear').click();
  await expect(page.getByText('No runs yet')).toBeVisible();
});

test('outputs show as images, tables, downloads and links to the web alone', async ({ page, app }) => {
  const data = Uint8Array.from({ length: 160 * 90 * 3 }, (_, index) => (index % 3 === 1 ? 160 : (index / 3) % 160));
  const png = encode({ width: 160, height: 90, channels: 3, data });
  const service = await startReceiver(() => ({ headers: { 'content-type': 'image/png' }, body: png }));
  const child = await app.publish(greeting('Hi'));
  const rows = [
    { name: MARKUP, site: 'https://example.com/a' },
    { name: 'Script', site: 'javascript:console.error(1)' },
  ];
  const nodes = {
    picture: node('http/request', { url: `${service.url}/chart.png` }),
    table: node('data/filter', { items: '{{ trigger.rows }}', where: 'true' }),
    csv: node('data/write-csv', { rows: '{{ trigger.rows }}', fileName: 'sites.csv' }),
    children: node('flow/run-sequence', { workflows: [child, child] }),
  };
  await openRun(
    page,
    app,
    workflow(nodes, 'start -> picture -> table -> csv -> children', { output: '{{ steps.picture.body }}' }),
    { rows },
  );
  await expect(region(page, 'Result').locator('img')).toHaveJSProperty('naturalWidth', 160);
  service.stop();

  const output = region(page, 'Output');
  await stepOn(page, 'table').click();
  await expect(output.getByRole('cell')).toHaveText(rows.flatMap(Object.values));
  await expect(output.getByRole('link')).toHaveText(['https://example.com/a']);
  await reviewScreen(page, 'outputs');
  await button(output, 'JSON').click();
  await expect(output).toContainText('site: "javascript:');
  await expect(output.getByRole('link')).toHaveText(['https://example.com/a']);

  await button(page, /Write CSV/).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    output.getByRole('link', { name: 'sites.csv' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('Script,javascript:');
  await button(page, /Run in sequence/).click();
  await expect(rowsOf(page, 'Child runs')).toHaveText([/Greeting/, /Greeting/, '2 succeeded, 0 failed']);
});

const countElements = (page) => page.evaluate(() => document.querySelectorAll('*').length);

test('megabytes of JSON take a few elements, and are copied whole', async ({ page, app }) => {
  const input = {
    text: 'x'.repeat(2_000_000),
    rows: Array.from({ length: 100_000 }, (_, id) => ({ id, name: `Row ${id}` })),
  };
  await openRun(page, app, workflow({}, '', { output: '{{ trigger }}' }), input);
  const result = region(page, 'Result');
  await expect(result).toContainText('1,999,600 more characters');
  await button(result, 'Show more of 100,000').click();
  await button(result, '229: 2 fields').click();
  await expect(result).toContainText('Row 229');
  expect(await countElements(page)).toBeLessThan(3000);
  await button(result, 'Copy Result').click();
  await expect(page.getByText('Copied')).toBeVisible();
  expect(await page.evaluate(async () => JSON.parse(await navigator.clipboard.readText()).rows.length)).toBe(100_000);
});

test('any of 10,000 passes can be reached, and so can the one that failed', async ({ page, app }) => {
  test.slow();
  const nodes = {
    each: node('flow/loop', { items: '{{ trigger.items }}', concurrency: 20 }, { label: 'Every order' }),
    read: set('Order {{ loop.item.id }}', { label: 'Read it', onError: 'continue' }),
  };
  const items = Array.from({ length: 10_000 }, (_, index) => (index === 9876 ? {} : { id: index + 1 }));
  const run = await startRun(app, await app.publish(workflow(nodes, 'start -> each, each.each -> read')), { items });
  await expect
    .poll(async () => (await app.api('GET', `/runs/${run.id}?wait=60`)).status, { timeout: 300_000 })
    .toBe('succeeded');
  await page.goto(`/runs/${run.id}`);
  await expect(page.getByText('10,002 steps')).toBeVisible({ timeout: 120_000 });
  await expect(stepOn(page, 'each')).toContainText('10000 / 10000');

  await button(page, /Every order 10,000 passes/).click();
  await page.getByLabel('Go to pass').fill('7654');
  await button(page, /Pass 7,654/).click();
  await button(page.getByRole('list', { name: 'In this pass' }), /Read it/).click();
  await expect(region(page, 'Output').first()).toContainText('Order 7654');
  await reviewScreen(page, 'passes');

  await button(page, '1 failed').click();
  await expect(rowsOf(page, 'Passes')).toHaveText([/Pass 9,877.*loop.item.id does not exist/]);
  expect(await countElements(page)).toBeLessThan(2000);
});

test('a run that does not exist says so', async ({ page }) => {
  await page.goto('/runs/unknown');
  await expect(page.getByText('There is no such run')).toBeVisible();
});

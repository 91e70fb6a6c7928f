import { startReceiver } from '../../scripts/testing/receiver.ts';
import { node, set, workflow } from '../../worker/testing/documents.ts';
import { expectNoMarkup, MARKUP, PHONE, review, screenshot } from './checks.ts';
import { dragBy, field, pickStep, selectStep, storedDocument, storedNode } from './editing.ts';
import { test as base, button, expect, openWorkflow, stepOn } from './fixtures.ts';
import { expectRun, expectStep, region } from './views.ts';

const PRICES = { tea: 4.5, 'cake/large': 30 };
const TICKETS = [
  { id: 1, open: true, age: 3, owner: { name: 'Ada' } },
  { id: 2, open: false, age: 9, owner: { name: 'Bo' } },
  { id: 3, open: true, age: 7, owner: { name: 'Cy' } },
];

const test = base.extend({
  /** A shop's service, which knows only its own products. */
  shop: async ({ app: _ }, use) => {
    const shop = await startReceiver(({ url, json }) => {
      const { pathname, searchParams } = new URL(url, 'http://shop.test');
      if (pathname === '/tickets') return { body: { tickets: TICKETS } };
      if (pathname === '/report') return { body: json };
      const price = PRICES[decodeURIComponent(pathname.replace('/prices/', ''))];
      return price ? { body: { amount: price * Number(searchParams.get('count')) } } : { status: 404 };
    });
    await use(shop);
    shop.stop();
  },
});

const input = (page) => region(page, 'Step input');
const output = (page) => region(page, 'Output');
/** The first button in the step's input that writes this reference. */
const valueIn = (page, path) => input(page).getByTitle(path, { exact: true }).first();
const preview = (page) => page.getByTestId('preview').first();

async function addAfter(page, port, label) {
  await button(page, `Add after ${port}`).click();
  await pickStep(page, label);
}

async function typeIn(control, text) {
  await control.click();
  await control.page().keyboard.type(text);
}

/** Counts in the page itself, so that no helper can hide a click. A choice from a list takes two. */
async function watchEffort(page) {
  const effort = { clicks: 0, typed: '' };
  await page.exposeFunction('noteEffort', (clicks, typed) => {
    effort.clicks += clicks;
    effort.typed += typed;
  });
  await page.addInitScript(() => {
    addEventListener('pointerdown', () => noteEffort(1, ''), true);
    addEventListener('change', ({ target }) => target.tagName === 'SELECT' && noteEffort(2, ''), true);
    addEventListener('beforeinput', ({ data }) => noteEffort(0, data ?? ''), true);
  });
  return effort;
}

test('the order workflow is built and run in 40 clicks, with no code or expression typed', async ({
  page,
  app,
  shop,
}) => {
  const effort = await watchEffort(page);
  const id = await openWorkflow(page, app, { nodes: [] });
  const sendOrder = (cakes) =>
    fetch(`${app.url}/hooks/${id}/webhook`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({
        customer: 'Ada',
        lines: [
          { sku: 'tea', count: 2 },
          { sku: 'cake/large', count: cakes },
        ],
      }),
    });

  await page.getByRole('button', { name: /^Webhook/ }).click();
  await field(page, 'Authentication').selectOption('none');
  await button(page, 'Listen for a test event').click();
  await expect(page.getByText('Waiting for an event')).toBeVisible();
  await sendOrder(4);
  await expect(region(page, 'Pinned sample')).toContainText('Ada');

  await addAfter(page, 'webhook', 'HTTP request');
  await expect(valueIn(page, 'trigger.body.lines[0].sku')).toBeVisible();
  await screenshot(page, 'new-step');
  await typeIn(field(page, 'URL'), `${shop.url}/prices/`);
  await valueIn(page, 'trigger.body.lines[0].sku').click();
  await expect(preview(page)).toHaveText(`${shop.url}/prices/tea`);
  await review(page, 'offer');
  await page.keyboard.type('?count=');
  await valueIn(page, 'trigger.body.lines[0].count').click();
  await button(page, 'Run for each item').click();
  await expect(stepOn(page, 'request')).toContainText('Each of lines');
  await expect(preview(page)).toHaveText(`${shop.url}/prices/tea?count=2`);
  await button(page, 'Test step').click();
  await expect(output(page)).toContainText('amount: 120');
  await screenshot(page, 'each');

  await addAfter(page, 'request', 'Sum');
  await valueIn(page, 'steps.request.results[0].body.amount').click();
  await expect(output(page)).toContainText('sum: 129');
  await screenshot(page, 'sum');

  await addAfter(page, 'sum', 'Condition');
  await valueIn(page, 'steps.sum.sum').click();
  await field(page, 'Operator').selectOption('is more than');
  await typeIn(field(page, 'Compare with'), '100');
  await expect(output(page)).toContainText('result: true');
  await expect(stepOn(page, 'condition')).toContainText('sum is more than 100');

  await addAfter(page, 'condition true', 'Approval');
  await typeIn(field(page, 'Message'), 'Approve an order of ');
  await valueIn(page, 'steps.sum.sum').click();
  await expect(preview(page)).toHaveText('Approve an order of 129');
  await screenshot(page, 'approval');

  await button(page, 'Run').click();
  await button(page, 'Start run').click();
  await expectStep(page, 'approval', 'waiting');
  await expect(page.getByRole('list', { name: 'Steps' })).toContainText('Approve an order of 129');
  await button(page, 'Approve').click();
  await expectRun(page, 'succeeded');
  await screenshot(page, 'approved');
  await button(page, 'Publish').click();
  await expect(button(page, 'Published')).toBeVisible();

  test.info().annotations.push({ type: 'clicks', description: String(effort.clicks) });
  expect(effort.clicks).toBeGreaterThan(15);
  expect(effort.clicks).toBeLessThanOrEqual(40);
  expect(effort.typed).toContain('/prices/?count=');
  expect(effort.typed).not.toMatch(/[{}@()[\]]|\b(trigger|steps|item)\b/);
  const { nodes } = await storedDocument(page, app, id);
  expect(nodes.map(({ type }) => type)).toEqual([
    'trigger/webhook',
    'http/request',
    'data/sum',
    'flow/condition',
    'flow/approval',
  ]);

  await dragBy(page, stepOn(page, 'sum'), -60, 0);
  await storedDocument(page, app, id);
  await expect(button(page, 'Published')).toBeVisible();

  const statusOf = async (cakes) => {
    const { runId } = await (await sendOrder(cakes)).json();
    return async () => (await app.api('GET', `/runs/${runId}`)).status;
  };
  await expect.poll(await statusOf(3)).toBe('succeeded');
  await expect.poll(await statusOf(5)).toBe('waiting');
  // Other tests share this instance's list of approvals.
  const waitingRuns = async () => (await app.api('GET', `/runs?workflow=${id}&status=waiting`)).items;
  await expect.poll(waitingRuns).toHaveLength(1);
  await app.api('POST', `/runs/${(await waitingRuns())[0].id}/cancel`);
});

test.use({ timezoneId: 'Europe/Oslo' });

test('a weekly report is scheduled, filtered, sorted and shaped by picking', async ({ page, app, shop }) => {
  const id = await openWorkflow(page, app, { nodes: [] });
  await page.getByRole('button', { name: /^Schedule/ }).click();
  await field(page, 'Repeat').selectOption('On days of the week');
  await button(page, 'Fri').click();
  await field(page, 'At').fill('07:30');
  await expect(stepOn(page, 'schedule')).toContainText('Mon, Tue, Wed, Thu at 07:30');
  await review(page, 'schedule');

  await addAfter(page, 'schedule', 'HTTP request');
  await typeIn(field(page, 'URL'), `${shop.url}/tickets`);
  await button(page, 'Run up to here').click();
  await expectStep(page, 'request', 'succeeded');
  await expect(output(page)).toContainText('3 items');

  await addAfter(page, 'request', 'Filter');
  await valueIn(page, 'steps.request.body.tickets[0].open').click();
  await expect(output(page).getByRole('row')).toHaveCount(3);
  await screenshot(page, 'filter');

  await addAfter(page, 'filter', 'Sort');
  await valueIn(page, 'steps.filter.items').click();
  await button(page, 'Pick a field').click();
  await page.getByRole('menuitem', { name: /^age/ }).click();
  await field(page, 'Order').selectOption('descending');

  await addAfter(page, 'sort', 'Map');
  await button(input(page), 'Table').click();
  await valueIn(page, 'steps.sort.items[0].id').click();
  await valueIn(page, 'steps.sort.items[0].owner.name').click();
  await field(page, 'Name 2').fill('owner');
  await expect(output(page).getByRole('row')).toHaveText(['idowner', '3Cy', '1Ada']);
  await review(page, 'map');
  await button(input(page), 'Tree').click();

  await addAfter(page, 'map', 'HTTP request');
  await typeIn(field(page, 'URL'), `${shop.url}/report`);
  await field(page, 'Method').selectOption('POST');
  await valueIn(page, 'steps.map.items').dragTo(field(page, 'Body'));
  await button(page, 'Test step').click();
  await expect(page.getByText('Test succeeded')).toBeVisible();
  expect(shop.calls.map(({ json }) => json)).toEqual([
    undefined,
    [
      { id: 3, owner: 'Cy' },
      { id: 1, owner: 'Ada' },
    ],
  ]);
  expect((await storedNode(page, app, id, 'schedule')).config).toEqual({
    cron: '30 7 * * 1,2,3,4',
    timezone: 'Europe/Oslo',
  });
  await screenshot(page, 'report');
});

test('a form is previewed, and a loop and a merge are built on its sample', async ({ page, app }) => {
  const nodes = {
    form: node('trigger/form'),
    people: set(
      [
        { id: 1, name: 'Ada' },
        { id: 2, name: MARKUP },
      ],
      { label: 'People' },
    ),
    seats: set([{ person: 2, seat: 'B4' }], { label: 'Seats' }),
  };
  const id = await openWorkflow(page, app, workflow(nodes, 'form -> people -> seats'));
  await selectStep(page, 'form');
  await button(page, 'Add field').click();
  await page.keyboard.type('event');
  await expect(page.frameLocator('iframe').getByLabel('event')).toBeVisible();
  await screenshot(page, 'form');
  await button(page, 'Type a sample').click();
  await field(page, 'Pinned value').fill('{"event": "Gala"}');
  await button(page.getByRole('dialog'), 'Pin').click();

  await addAfter(page, 'seats', 'Merge');
  await expect(stepOn(page, 'merge')).toBeVisible();
  await field(page, 'Mode').selectOption('Match items by a field');
  await valueIn(page, 'steps.people[0].id').click();
  await valueIn(page, 'steps.seats[0].person').click();
  await expect(output(page)).toContainText('B4');
  await screenshot(page, 'merge');

  await addAfter(page, 'merge', 'Loop');
  await valueIn(page, 'steps.merge.items').click();
  await addAfter(page, 'loop each', 'Set value');
  await valueIn(page, 'trigger.event').click();
  await page.keyboard.type(': ');
  await valueIn(page, 'loop.item.name').click();
  await expect(output(page)).toContainText(`Gala: ${MARKUP}`);
  await expectNoMarkup(page);
  await screenshot(page, 'loop');

  await storedDocument(page, app, id);
  const run = await app.api('POST', `/workflows/${id}/runs?wait=60`, { test: true });
  expect(run.output.loop).toEqual({ results: [`Gala: ${MARKUP}`] });
});

test('previews follow the chosen run, and 10,000 rows are a page at a time, on a phone too', async ({ page, app }) => {
  const nodes = { call: node('http/request', { url: 'https://a.test/{{ trigger.who }}' }, { disabled: true }) };
  const { id } = await app.api('POST', '/workflows', workflow(nodes, 'start -> call'));
  const rows = Array.from({ length: 10_000 }, (_, index) => ({ n: index, name: `Row ${index}` }));
  const older = await app.api('POST', `/workflows/${id}/runs?wait=60`, { input: { who: 'a b/c', rows } });
  await app.api('POST', `/workflows/${id}/runs?wait=60`, { input: { who: 'latest' } });
  await expect.poll(async () => (await app.api('GET', `/runs?workflow=${id}`)).items).toHaveLength(2);
  await page.goto(`/workflows/${id}`);
  await selectStep(page, 'call');
  await expect(preview(page)).toHaveText('https://a.test/latest');
  await field(page, 'Take data from').selectOption(older.id);
  await expect(preview(page)).toHaveText('https://a.test/a%20b%2Fc');

  await button(input(page), 'Table').click();
  await expect(input(page).getByRole('row')).toHaveCount(11);
  await field(page, 'Find rows').fill('row 9876');
  await expect(input(page).getByRole('row')).toHaveText(['nname', '9876Row 9876']);
  await screenshot(page, 'rows');

  await valueIn(page, 'trigger.rows[9876].name').dragTo(page.getByRole('group', { name: 'Query' }));
  await expect(field(page, 'Name 1')).toHaveValue('name');
  await button(page, 'Only this item').click();

  await page.setViewportSize(PHONE);
  await button(input(page), 'Tree').click();
  await field(page, 'URL').fill('https://a.test/for/');
  await screenshot(page, 'phone-form');
  await valueIn(page, 'trigger.who').scrollIntoViewIfNeeded();
  await screenshot(page, 'phone-data');
  await valueIn(page, 'trigger.who').click();
  await expect(preview(page)).toHaveText('https://a.test/for/a%20b%2Fc');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
});

test('a new step is not marked until it is left, and a click narrows a selection', async ({ page, app }) => {
  const id = await openWorkflow(page, app, workflow({ a: set(1) }, 'start -> a'));
  await addAfter(page, 'a', 'HTTP request');
  await storedDocument(page, app, id);
  const mark = stepOn(page, 'request').getByRole('img', { name: 'Has problems' });
  await expect(field(page, 'URL')).toHaveAttribute('aria-invalid', 'false');
  await expect(mark).toHaveCount(0);
  await stepOn(page, 'a').click({ modifiers: ['Shift'] });
  await expect(mark).toBeVisible();
  await selectStep(page, 'request');
  await expect(field(page, 'URL')).toHaveAttribute('aria-invalid', 'true');
});

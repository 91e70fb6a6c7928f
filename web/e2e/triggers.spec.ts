import { node, webhook, workflow } from '../../worker/testing/documents.ts';
import { expectAccessible, expectNoMarkup, MARKUP, PHONE, review, screenshot } from './checks.ts';
import { expect, openWorkflow, saved, stepOn, test } from './fixtures.ts';

const region = (page, name) => page.getByRole('region', { name, exact: true });
const entries = (page) => region(page, 'Deliveries').getByRole('listitem');
const send = (url, body) => fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });

async function openTrigger(page, app, trigger, { publish = false } = {}) {
  const document = workflow({ t: trigger }, '', { output: '{{ trigger }}' });
  const id = publish ? await app.publish(document) : await openWorkflow(page, app, document);
  if (publish) await page.goto(`/workflows/${id}`);
  await stepOn(page, 't').click();
  return id;
}

test('a test event becomes the sample, and the sample a schema that refuses by field', async ({ page, app }) => {
  const id = await openTrigger(page, app, webhook());
  const address = await region(page, 'Address').locator('pre').textContent();
  await page.getByRole('button', { name: 'Listen for a test event' }).click();
  await expect(page.getByText('Waiting for an event')).toBeVisible();
  await send(address, '{"total":');
  await expect(page.getByText(/One was refused: The JSON is not valid/)).toBeVisible();
  await review(page, 'listening');

  await send(address, JSON.stringify({ total: 12, note: MARKUP }));
  await expect(region(page, 'Pinned sample')).toContainText('total: 12');
  await expect(region(page, 'curl command')).toContainText('"total":12');
  await expect(page.getByRole('button', { name: 'Listen for a test event' })).toBeVisible();
  await page.getByRole('button', { name: 'Infer schema' }).click();
  await saved(page);
  await expectNoMarkup(page);
  await review(page, 'sample');

  const run = await app.api('POST', `/workflows/${id}/runs?wait=20`, { test: true });
  expect(run.output.body.total).toBe(12);
  await app.api('POST', `/workflows/${id}/publish`);
  const { error } = await (await send(address, '{"total":"12","note":""}')).json();
  expect(error.issues.map(({ field }) => field)).toEqual(['total']);
});

test('what came while the trigger was off is in the log, and one click delivers it', async ({ page, app }) => {
  const id = await openTrigger(page, app, webhook(), { publish: true });
  const toggle = page.getByRole('switch', { name: 'Trigger is on' });
  await toggle.click();
  await expect(region(page, 'Trigger')).toContainText('The trigger is switched off');
  expect((await send(`${app.url}/hooks/${id}/t`, JSON.stringify({ note: MARKUP }))).status).toBe(503);
  await expect(entries(page)).toContainText(['Refused 503']);

  await toggle.click();
  await expect(toggle).toBeChecked();
  await entries(page).getByRole('button', { name: 'Deliver again' }).click();
  await expect(entries(page)).toContainText(['Accepted', 'Refused 503']);
  await entries(page).last().scrollIntoViewIfNeeded();
  await review(page, 'log');

  await entries(page)
    .getByRole('button', { name: /Accepted/ })
    .click();
  await expect(region(page, 'Body')).toContainText('<b>bold</b>');
  await expectNoMarkup(page);
  await review(page, 'delivery');
  await page.getByRole('button', { name: 'Show run' }).click();
  await expect(stepOn(page, 't').getByRole('img', { name: 'succeeded' })).toBeVisible();
});

test('a scheme brings its own fields, and asks for a secret only if it takes one', async ({ page, app }) => {
  await openTrigger(page, app, webhook());
  const hint = page.getByText("holds the sender's secret");
  await page.getByLabel('Authentication').selectOption({ label: 'Token in a header' });
  await page.getByRole('textbox', { name: /^Header/ }).fill('X-Door');
  await expect(region(page, 'curl command')).toContainText('-H "X-Door: $TOKEN"');
  await expect(hint).toBeVisible();
  await screenshot(page, 'token');
  await page.getByLabel('Authentication').selectOption({ label: 'JWT, checked against a JWKS' });
  await expect(page.getByRole('textbox', { name: /^Issuer/ })).toBeVisible();
  await expect(hint).toBeHidden();
});

test('a published schedule says when it next runs, and a topic how to publish', async ({ page, app }) => {
  await openTrigger(page, app, node('trigger/schedule', { cron: '0 12 29 2 *' }), { publish: true });
  await expect(region(page, 'Trigger')).toContainText('next runs on Feb 29');
  await openTrigger(page, app, node('trigger/topic', { topic: 'panel.test' }), { publish: true });
  await expect(region(page, 'curl command')).toContainText(`${app.url}/api/topics/panel.test`);
  await app.api('POST', '/topics/panel.test', {});
  await expect(entries(page)).toContainText(['Accepted']);
});

test('a visitor fills in the hosted form, mends a wrong answer and uploads a file', async ({ page, app }) => {
  const fields = [
    { name: 'email', label: 'Email', type: 'email', required: true, help: 'For the receipt' },
    { name: 'amount', label: 'Amount', type: 'number', required: true, min: 1 },
    { name: 'day', label: 'Day', type: 'date' },
    { name: 'kind', label: 'Kind', type: 'select', options: ['Travel', 'Books'] },
    { name: 'tags', label: 'Projects', type: 'multiselect', options: ['North', 'South'] },
    { name: 'notes', label: 'Notes', type: 'multiline' },
    { name: 'receipt', label: 'Receipt', type: 'file' },
    { name: 'spare', label: 'Other files', type: 'files' },
    { name: 'correct', label: 'This is correct', type: 'checkbox', required: true },
  ];
  const trigger = node('trigger/form', { title: 'Expenses', description: 'One claim for each receipt.', fields });
  const id = await openTrigger(page, app, trigger, { publish: true });
  const link = await page.getByRole('link', { name: 'Open the form' }).getAttribute('href');
  await review(page, 'form-trigger');
  await page.context().clearCookies();
  await page.setViewportSize({ ...PHONE, height: 1200 });
  await page.goto(link);

  // The browser lets an address without a dot through, and the server does not.
  await page.getByLabel('Email').fill('ann@example');
  await page.getByLabel('Amount').fill('12.5');
  await page.getByLabel('Kind').selectOption('Books');
  await page.getByLabel('South').check();
  await page.getByLabel('Notes').fill(`\n${MARKUP}`);
  await page.getByLabel('This is correct').check();
  await page.getByRole('button', { name: 'Send' }).click();
  await expect(page.getByLabel('Email')).toHaveAccessibleDescription(/Enter an email address/);
  await expect(page.getByLabel('Notes')).toHaveValue(`\n${MARKUP}`);
  await screenshot(page, 'form');
  await expectAccessible(page);

  await page.getByLabel('Email').fill('ann@example.com');
  await page
    .getByLabel('Receipt')
    .setInputFiles({ name: 'März "1".txt', mimeType: 'text/plain', buffer: Buffer.from('abc') });
  await page.getByRole('button', { name: 'Send' }).click();
  await expect(page.getByRole('status')).toHaveText('Thank you. Your answers were sent.');
  await page.reload();

  const runs = async () => (await app.api('GET', `/runs?workflow=${id}`)).items;
  await expect.poll(runs).toHaveLength(1);
  expect((await app.api('GET', `/runs/${(await runs())[0].id}?wait=20`)).output).toMatchObject({
    email: 'ann@example.com',
    amount: 12.5,
    day: null,
    kind: 'Books',
    tags: ['South'],
    notes: MARKUP,
    receipt: { name: 'März "1".txt', size: 3 },
    spare: [],
    correct: true,
  });
});

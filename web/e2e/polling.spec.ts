import { createFakeTelegram, PERSON } from '../../plugins/telegram/testing/fake.ts';
import { startReceiver } from '../../scripts/testing/receiver.ts';
import { node, workflow } from '../../worker/testing/documents.ts';
import { MARKUP, review, reviewScreen, screenshot } from './checks.ts';
import { button, expect, openWorkflow, stepOn, test } from './fixtures.ts';
import { region, rowsOf } from './views.ts';

test('a poll is tried and published, shows how it fares, and what its runs count is in the store', async ({
  page,
  app,
}) => {
  let answer = { body: { orders: [{ id: 1, note: MARKUP }] } };
  const shop = await startReceiver(() => answer);
  const nodes = {
    t: node('trigger/poll', { url: shop.url, every: '1d' }),
    count: node('store/add', { key: 'orders/seen', ttl: '2d' }),
  };
  const id = await openWorkflow(page, app, workflow(nodes, 't -> count'));
  await stepOn(page, 't').click();
  const panel = region(page, 'Trigger');
  await button(panel, 'Fetch a test item').click();
  await expect(panel.getByRole('alert')).toContainText(`Set "items" to the list's path: "orders"`);
  await page.getByLabel('List', { exact: true }).first().fill('orders');
  await button(panel, 'Fetch a test item').click();
  await expect(region(page, 'Pinned sample')).toContainText('id: 1');

  await button(page, 'Publish').click();
  await expect(panel).toContainText('found nothing new');
  answer = { status: 503, body: MARKUP };
  await button(panel, 'Poll now').click();
  await expect(panel).toContainText('answered 503');
  await button(panel, 'Poll now').scrollIntoViewIfNeeded();
  await review(page, 'poll-failing');
  answer = { body: { orders: [{ id: 3 }, { id: 1 }, { id: 2 }] } };
  await button(panel, 'Poll now').click();
  await expect(panel).toContainText('found 2 items');
  await expect(region(page, 'Deliveries').getByRole('listitem')).toHaveCount(2);

  const stored = async () => (await app.api('GET', '/store?prefix=orders/')).items[0];
  await expect.poll(async () => (await stored())?.value).toBe(2);
  await app.api('DELETE', `/workflows/${id}`);
  shop.stop();
  await page.goto('/store');
  await button(page, 'New key').click();
  await page.getByLabel('Key', { exact: true }).fill('a note');
  await page.getByLabel('Value').fill(MARKUP);
  await button(page, 'Save').click();
  await expect(rowsOf(page, 'Keys')).toHaveCount(2);
  await reviewScreen(page, 'store');

  await page.getByLabel('Keys that start with').fill('orders');
  await expect(rowsOf(page, 'Keys')).toHaveCount(1);
  await button(page, 'Edit orders/seen').click();
  await page.getByLabel('Value').fill('40');
  await screenshot(page, 'store-key');
  await button(page, 'Save').click();
  await expect.poll(stored).toMatchObject({ value: 40, expiresAt: expect.any(String) });
  await button(page, 'Delete orders/seen').click();
  await button(page.getByRole('dialog'), 'Delete').click();
  await expect(page.getByText('No key starts like that')).toBeVisible();
});

test("a new workflow starts from an app's trigger, whose test item is the bot's last message", async ({
  page,
  app,
}) => {
  const bot = createFakeTelegram();
  const telegram = await startReceiver(bot.answerReceiver);
  await app.api('POST', '/connections', {
    name: 'polled-bot',
    type: 'telegram',
    values: { apiKey: bot.token, baseUrl: telegram.url },
  });
  await openWorkflow(page, app, { nodes: [] });
  await screenshot(page, 'first-trigger');
  await page.getByRole('button', { name: 'An event in a service' }).click();
  await page.getByPlaceholder('Search steps').fill('telegram incoming');
  await screenshot(page, 'find-trigger');
  await page.getByRole('option', { name: /^Telegram message/ }).click();
  await button(page, 'Fetch a test item').click();
  await expect(page.getByRole('alert')).toContainText('The service has no item');
  bot.receive('Hello');
  await button(page, 'Fetch a test item').click();
  await expect(region(page, 'Pinned sample')).toContainText(`chatId: ${PERSON.id}`);
  await review(page, 'telegram-trigger');
  await app.api('DELETE', '/connections/polled-bot');
  telegram.stop();
});

test('a saved email becomes the sample of a draft', async ({ page, app }) => {
  await openWorkflow(page, app, workflow({ t: node('trigger/email') }));
  await stepOn(page, 't').click();
  await button(page, 'Listen for a test event').click();
  const chooser = page.waitForEvent('filechooser');
  await button(page, 'Deliver an .eml file').click();
  await screenshot(page, 'email-trigger');
  const buffer = Buffer.from('From: a@example.org\r\nSubject: Invoice 7\r\n\r\nHello');
  await (await chooser).setFiles({ name: 'a.eml', mimeType: 'message/rfc822', buffer });
  await expect(region(page, 'Pinned sample')).toContainText('Invoice 7');
});

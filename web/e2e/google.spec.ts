import { createFakeTelegram, PERSON } from '../../plugins/telegram/testing/fake.ts';
import { startFakeGoogle } from '../../scripts/testing/google-server.ts';
import { startReceiver } from '../../scripts/testing/receiver.ts';
import { MARKUP, review, screenshot } from './checks.ts';
import { button, expect, stepOn, test } from './fixtures.ts';
import { region } from './views.ts';

async function choose(page, position, label) {
  await button(page, 'Choose from a list').nth(position).click();
  await page.getByRole('option', { name: label }).click();
}

test("a sheet is picked after Google's consent, and its new row becomes one Telegram message", async ({
  app,
  page,
}) => {
  const [google, bot] = [await startFakeGoogle(), createFakeTelegram()];
  const telegram = await startReceiver(bot.answerReceiver);
  const rows = [['Name'], ['Ann']];
  google.sheets.add('Budget', { Sheet1: [] });
  google.sheets.add('Leads', { Notes: [], People: rows });
  bot.receive('Hello');
  await app.api('POST', '/connections', {
    name: 'row-bot',
    type: 'telegram',
    values: { apiKey: bot.token, baseUrl: telegram.url },
  });

  await page.goto('/');
  const dialog = page.getByRole('dialog');
  await button(page, 'Starters').click();
  await button(dialog, /Tell Telegram of each new row/).click();
  await stepOn(page, 'added').click();
  const id = new URL(page.url()).pathname.split('/')[2];

  const values = google.valuesFor('google-sheets');
  await button(page, 'New connection').click();
  await dialog.getByLabel('Client ID').fill(values.clientId);
  await dialog.getByLabel('Client secret').fill(values.clientSecret);
  await button(dialog, 'Advanced').click();
  await dialog.getByLabel('Base URL').fill(values.baseUrl);
  await dialog.getByLabel('Authorization URL').fill(values.authorizeUrl);
  await dialog.getByLabel('Token URL').fill(values.tokenUrl);
  const [consent] = await Promise.all([page.context().waitForEvent('page'), button(dialog, 'Connect').click()]);
  await button(consent, 'Allow').click();
  await expect(dialog).toBeHidden();
  await choose(page, 0, 'Leads');
  await choose(page, 1, 'People');
  await review(page, 'sheet-trigger');

  await stepOn(page, 'tell').click();
  await page.getByLabel('Connection', { exact: true }).selectOption('row-bot');
  await choose(page, 0, PERSON.first_name);
  await button(page, 'Publish').click();
  await stepOn(page, 'added').click();
  const panel = region(page, 'Trigger');
  await expect(panel).toContainText('found nothing new');

  rows.push([MARKUP]);
  await button(panel, 'Poll now').click();
  await expect.poll(() => bot.sent).toMatchObject([{ text: `New in row 3\nName: ${MARKUP}` }]);
  await screenshot(page, 'row-found');
  expect(await app.api('POST', `/workflows/${id}/triggers/added/poll`, {})).toMatchObject({ started: 0 });
  await expect
    .poll(async () => (await app.api('GET', `/runs?workflow=${id}`)).items)
    .toMatchObject([{ status: 'succeeded' }]);
  expect(bot.sent).toHaveLength(1);

  for (const path of [`/workflows/${id}`, '/connections/row-bot', '/connections/google-sheets'])
    await app.api('DELETE', path);
  google.stop();
  telegram.stop();
});

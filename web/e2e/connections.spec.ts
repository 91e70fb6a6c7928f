import { startReceiver } from '../../scripts/testing/receiver.ts';
import { node, set, workflow } from '../../worker/testing/documents.ts';
import { expectNoMarkup, MARKUP, PHONE, review, screenshot } from './checks.ts';
import { expect, openWorkflow, stepOn, test } from './fixtures.ts';

const TOKEN = 'canary-browser-token';
const button = (scope, name) => scope.getByRole('button', { name, exact: true });

test('a connection is made, tested, changed and deleted, and its secret never comes back', async ({ page }) => {
  const service = await startReceiver(({ headers }) =>
    headers.authorization === `Bearer ${TOKEN}` ? {} : { status: 401, body: `${headers.authorization} ${MARKUP}` },
  );
  const answers = [];
  await page.route('**/api/connection**', async (route) => {
    const response = await route.fetch();
    answers.push(await response.text());
    await route.fulfill({ response });
  });
  const dialog = page.getByRole('dialog');

  await page.goto('/connections');
  await button(page, 'New connection').click();
  await expect(button(dialog, 'Slack')).toBeVisible();
  await review(page, 'types');
  await dialog.getByLabel('Search services').fill('bearer');
  await button(dialog, 'HTTP bearer token').click();
  await dialog.getByLabel('Name').fill('Orders API');
  await dialog.getByLabel('Base URL').fill(service.url);
  await button(dialog, 'Save').click();
  await expect(dialog.getByLabel('Token')).toHaveAccessibleDescription('This is required');

  await dialog.getByLabel('Token').fill('canary-wrong');
  await button(dialog, 'Test').click();
  await expect(dialog.getByRole('alert')).toContainText('answered 401: "Bearer [secret] <img');
  await expectNoMarkup(page);
  await review(page, 'form');
  await dialog.getByLabel('Token').fill(` ${TOKEN} `);
  await button(dialog, 'Save').click();

  await button(page, 'Edit Orders API').click();
  await expect(dialog.getByLabel('Token')).toHaveValue('');
  await dialog.getByLabel('Base URL').fill(`${service.url}/v2`);
  await button(dialog, 'Save').click();
  await expect(dialog.getByLabel('Token')).toHaveAccessibleDescription(/again/);
  await page.setViewportSize(PHONE);
  await review(page, 'edit-phone');
  await dialog.getByLabel('Base URL').fill(service.url);
  await dialog.getByLabel('Path to test').fill('/me');
  await button(dialog, 'Save').click();

  await button(page, 'Test Orders API').click();
  await expect(page.getByText('The connection works')).toBeVisible();
  expect(service.calls.at(-1).url).toBe('/me');
  await review(page, 'list-phone');
  await button(page, 'Delete Orders API').click();
  await button(dialog, 'Delete').click();
  await expect(page.getByText('Orders API')).toHaveCount(0);
  expect(answers.join()).toContain('Orders API');
  expect(answers.join()).not.toContain('canary');
  service.stop();
});

test("a step's missing connection is made in place, under the name that the workflow uses", async ({
  page,
  app,
  receiver,
}) => {
  const nodes = { call: node('http/request', { url: 'things' }, { connection: 'from-import' }) };
  const id = await openWorkflow(page, app, workflow(nodes, 'start -> call'));
  const dialog = page.getByRole('dialog');
  const picker = page.getByRole('combobox', { name: 'Connection' });
  await stepOn(page, 'call').click();
  await expect(picker).toHaveAccessibleDescription(/no connection named "from-import"/);

  await button(page, 'New connection').click();
  await button(dialog, 'HTTP header').click();
  await expect(dialog.getByLabel('Name')).toHaveValue('from-import');
  await dialog.getByLabel('Base URL').fill(receiver.url);
  await dialog.getByLabel('Header', { exact: true }).fill('x-key');
  await dialog.getByLabel('Value').fill(TOKEN);
  await button(dialog, 'Save').click();
  await expect(button(page, 'Edit or test this connection')).toBeVisible();
  await screenshot(page, 'picker');
  await app.api('POST', `/workflows/${id}/runs?wait=60`, {});
  expect(receiver.calls).toMatchObject([{ url: '/things', headers: { 'x-key': TOKEN } }]);

  const storedName = async () => (await app.api('GET', `/workflows/${id}`)).document.nodes[1].connection;
  await picker.selectOption('');
  await expect.poll(storedName).toBeUndefined();
  await picker.selectOption('from-import');
  await expect.poll(storedName).toBe('from-import');
});

test('variables are set as text or as JSON, and templates read them', async ({ page, app }) => {
  const dialog = page.getByRole('dialog');
  async function enter(name, type, value) {
    await dialog.getByLabel('Name').fill(name);
    await dialog.getByLabel('Type').selectOption(type);
    await dialog.getByLabel('Value').fill(value);
    await button(dialog, 'Save').click();
  }

  await page.goto('/variables');
  await button(page, 'New variable').click();
  await enter('greeting', 'Text', MARKUP);
  await button(page, 'New variable').click();
  await enter('greeting', 'Text', 'other');
  await expect(dialog.getByRole('alert')).toContainText('already a variable');
  await enter('my-ids', 'Text', '');
  await expect(dialog.getByLabel('Name')).toHaveAccessibleDescription(/Start with a letter/);
  await enter('ids', 'JSON', '[1,');
  await expect(dialog.getByRole('alert')).toContainText('not JSON');
  await enter('ids', 'JSON', '[1, 9007199254740993]');
  await expect(dialog).toHaveCount(0);
  await expectNoMarkup(page);
  await review(page, 'variables');

  const { id } = await app.api(
    'POST',
    '/workflows',
    workflow({ a: set(['{{ vars.greeting }}', '{{ vars.ids }}']) }, 'start -> a'),
  );
  expect((await app.api('POST', `/workflows/${id}/runs?wait=60`, {})).output.a).toEqual([
    MARKUP,
    [1, '9007199254740993'],
  ]);
  for (const name of ['greeting', 'ids']) {
    await button(page, `Delete ${name}`).click();
    await button(dialog, 'Delete').click();
    await expect(button(page, `Edit ${name}`)).toHaveCount(0);
    await expect(dialog).toHaveCount(0);
  }
});

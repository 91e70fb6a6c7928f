import { startOAuthServer } from '../../scripts/testing/oauth-server.ts';
import { node, workflow } from '../../worker/testing/documents.ts';
import { review, reviewScreen, screenshot } from './checks.ts';
import { button, expect, openWorkflow, stepOn, test } from './fixtures.ts';

async function consentAfter(page, control) {
  const [popup] = await Promise.all([page.context().waitForEvent('page'), control.click()]);
  const closed = popup.waitForEvent('close');
  await button(popup, 'Allow').click();
  await closed;
}

test('an OAuth connection is made in a window, outlives rotation, and says when it was revoked', async ({
  app,
  page,
}) => {
  const provider = await startOAuthServer(`${app.url}/api/oauth/callback`);
  const { values } = provider;
  const dialog = page.getByRole('dialog');

  await page.goto('/connections');
  await button(page, 'New connection').click();
  await dialog.getByLabel('Search services').fill('oauth');
  await button(dialog, 'OAuth 2').click();
  await expect(dialog.getByLabel('Redirect address')).toHaveValue(`${app.url}/api/oauth/callback`);
  await dialog.getByLabel('Name').fill('shop');
  await dialog.getByLabel('Base URL').fill(values.baseUrl);
  await dialog.getByLabel('Authorization URL').fill(values.authorizeUrl);
  await dialog.getByLabel('Token URL').fill(values.tokenUrl);
  await dialog.getByLabel('Client ID').fill(values.clientId);
  await dialog.getByLabel('Client secret').fill(values.clientSecret);
  await dialog.getByLabel('Scopes').fill(values.scopes);
  await screenshot(page, 'form-top');
  await button(dialog, 'How to set this up').click();
  await review(page, 'form');
  await consentAfter(page, button(dialog, 'Connect'));
  await expect(dialog).toBeHidden();

  const document = workflow({ me: node('http/request', { url: '/me' }, { connection: 'shop' }) }, 'start -> me', {
    output: '{{ steps.me.body }}',
  });
  const id = await app.publish(document);
  async function run() {
    const started = await app.api('POST', `/workflows/${id}/runs`, {});
    return (await app.api('GET', `/runs/${started.id}?wait=100`)).output;
  }
  for (let round = 0; round < 2; round++) {
    await provider.endAccessTokens();
    const outputs = await Promise.all(Array.from({ length: 5 }, run));
    expect(outputs).toEqual(Array(5).fill({ account: 'owner', saw: 'Bearer [secret]' }));
  }
  expect(provider.granted).toEqual(['authorization_code', 'refresh_token', 'refresh_token']);

  await provider.revoke();
  await button(page, 'Test shop').click();
  await expect(page.getByText('Needs authorization', { exact: true })).toBeVisible();
  await reviewScreen(page, 'revoked');

  await openWorkflow(page, app, document);
  await stepOn(page, 'me').click();
  await expect(page.getByLabel('Connection', { exact: true })).toHaveAccessibleDescription(/revoked/);
  await screenshot(page, 'step');
  await consentAfter(page, button(page, 'Connect shop'));
  await expect(button(page, 'Connect shop')).toBeHidden();
  expect(await run()).toMatchObject({ account: 'owner' });

  await app.api('DELETE', '/connections/shop');
  provider.stop();
});

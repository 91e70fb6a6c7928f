import { startInstance } from '../../scripts/testing/instance.ts';
import { startOidcServer } from '../../scripts/testing/oidc-server.ts';
import { button, expect } from './fixtures.ts';
import { test as base, chooseInAccountMenu, fillAccount, heading, newEmail } from './people.ts';

const test = base.extend({
  /** An instance of its own, since a provider changes everyone's sign-in page. */
  app: [
    async ({ browser: _ }, use) => {
      const provider = await startOidcServer();
      const app = await startInstance({ env: provider.settings });
      provider.admit(app.url);
      await use(app);
      await app.stop();
      provider.stop();
    },
    { scope: 'worker', timeout: 300_000 },
  ],
});

async function viaProvider(page, email, label = 'Continue with Company') {
  // Or the provider would remember the last person.
  await page.context().clearCookies({ name: /^_session/ });
  await button(page, label).click();
  await page.getByLabel('Company email').fill(email);
  await button(page, 'Enter').click();
}

test('single sign-on admits the invited, and an existing account only once it is linked', async ({
  app,
  visitor: page,
}) => {
  const [owner, invited] = [newEmail(), newEmail()];
  await page.goto(app.link);
  await fillAccount(page, { name: 'Owner', email: owner });
  await chooseInAccountMenu(page, 'Sign out');

  await viaProvider(page, invited);
  await expect(page.getByRole('alert')).toContainText('signing up takes an invitation');
  await viaProvider(page, owner);
  await expect(page.getByRole('alert')).toContainText('This address already has an account');

  await page.goto((await app.api('POST', '/invitations', { email: invited, role: 'editor' })).url);
  await viaProvider(page, newEmail());
  await expect(page.getByRole('alert')).toContainText('an invitation for its email address');
  await viaProvider(page, invited);
  await button(page, 'Join').click();
  await chooseInAccountMenu(page, 'Sign out');
  await viaProvider(page, invited);
  await expect(heading(page, 'Workflows')).toBeVisible();
  expect((await app.api('GET', '/members')).items).toMatchObject([
    { email: invited, role: 'editor' },
    { email: owner, role: 'owner' },
  ]);

  await page.goto((await app.api('POST', '/reset-links', { email: owner })).url);
  await page.getByLabel('New password').fill('another long password');
  await button(page, 'Set password').click();
  await chooseInAccountMenu(page, 'Profile');
  await viaProvider(page, owner, 'Link Company');
  await expect(page.getByText('Linked', { exact: true })).toBeVisible();
  await chooseInAccountMenu(page, 'Sign out');
  await viaProvider(page, owner);
  await chooseInAccountMenu(page, 'Profile');
  await expect(page.getByLabel('Email')).toHaveValue(owner);
});

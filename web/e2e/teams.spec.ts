import { set, workflow } from '../../worker/testing/documents.ts';
import { expectNoMarkup, MARKUP, reviewScreen } from './checks.ts';
import { button, expect, saved, stepOn } from './fixtures.ts';
import { chooseInAccountMenu, fillAccount, heading, joinAs, newEmail, PASSWORD, test } from './people.ts';

test('an invited viewer joins, can only read, and is out once removed', async ({ app, page, visitor }) => {
  const email = newEmail();
  const { id } = await app.api('POST', '/workflows', workflow({ greet: set('Hello there') }, 'start -> greet'));
  await page.goto('/settings');
  await button(page, 'Invite').click();
  await page.getByLabel('Email').fill(email);
  await page.getByRole('dialog').getByLabel('Role').selectOption('Viewer');
  await button(page, 'Make link').click();
  const link = await page.getByLabel('Invitation link').inputValue();
  await reviewScreen(page, 'invite');

  await visitor.goto(link);
  await expect(heading(visitor, 'Join Main')).toBeVisible();
  await reviewScreen(visitor, 'invitation');
  await fillAccount(visitor, { name: MARKUP });
  await expect(heading(visitor, 'Workflows')).toBeVisible();
  await expect(visitor.getByRole('button', { name: /New workflow|Import/ })).toHaveCount(0);
  await visitor.goto(link);
  await expect(heading(visitor, 'This invitation cannot be used')).toBeVisible();

  await visitor.goto(`/workflows/${id}`);
  await stepOn(visitor, 'greet').click();
  await expect(visitor.getByRole('region', { name: 'Value' })).toContainText('Hello there');
  await visitor.keyboard.press('Delete');
  await expect(stepOn(visitor, 'greet')).toBeVisible();
  await expect(visitor.getByRole('button', { name: /^(Run|Publish|Share|Add step)$/ })).toHaveCount(0);
  await reviewScreen(visitor, 'viewer');
  await visitor.goto('/settings/keys');
  await expect(visitor.getByText('Your role does not allow this')).toBeVisible();

  await page.reload();
  await expect(page.getByRole('list', { name: 'Members' })).toContainText(MARKUP);
  await expectNoMarkup(page);
  await reviewScreen(page, 'members');
  await button(page, `More for ${email}`).click();
  await page.getByRole('menuitem', { name: 'Remove' }).click();
  await button(page.getByRole('dialog'), 'Remove').click();
  await expect(page.getByText(email)).toHaveCount(0);
  await visitor.getByRole('link', { name: 'Members' }).click();
  await expect(heading(visitor, 'Sign in to Runnel')).toBeVisible();

  await page.getByRole('link', { name: 'Audit log' }).click();
  await expect(page.getByText(`Member removed: ${email}`)).toBeVisible();
  await reviewScreen(page, 'audit');
});

test('a member who is locked out gets back in by a link, and changes their profile', async ({ app, page, visitor }) => {
  const email = await joinAs(visitor, app, 'editor');
  await chooseInAccountMenu(visitor, 'Sign out');
  await visitor.getByLabel('Email').fill(email);
  await visitor.getByLabel('Password').fill('not the password');
  await button(visitor, 'Sign in').click();
  await expect(visitor.getByRole('alert')).toHaveText('Invalid email or password');

  await page.goto('/settings/members');
  await button(page, `More for ${email}`).click();
  await page.getByRole('menuitem', { name: 'Make a reset link' }).click();
  await visitor.goto(await page.getByLabel('Reset link').inputValue());
  await visitor.getByLabel('New password').fill('a reset password');
  await button(visitor, 'Set password').click();

  await chooseInAccountMenu(visitor, 'Profile');
  await visitor.getByLabel('Name').fill('Renamed');
  await button(visitor, 'Save name').click();
  await visitor.getByLabel('Current password').fill('a reset password');
  await visitor.getByLabel('New password').fill(PASSWORD);
  await button(visitor, 'Change password').click();
  await expect(visitor.getByText('Password changed')).toBeVisible();
  await visitor.reload();
  await expect(visitor.getByLabel('Current password')).toBeVisible();
  await expect(visitor.getByLabel('Name')).toHaveValue('Renamed');
  await reviewScreen(visitor, 'profile');
});

test('a key is shown once, works, and stops when revoked', async ({ app, page }) => {
  await page.goto('/settings/keys');
  await button(page, 'New key').click();
  await page.getByLabel('Name').fill('Reports');
  await page.getByLabel('Scope').selectOption('Read');
  await page.getByLabel('Expires').selectOption('In 30 days');
  await button(page, 'Make key').click();
  const key = await page.getByLabel('Your key').inputValue();
  const status = async () =>
    (await fetch(`${app.url}/api/runs`, { headers: { authorization: `Bearer ${key}` } })).status;
  expect(await status()).toBe(200);

  await page.reload();
  await expect(page.getByRole('listitem').filter({ hasText: 'Reports' })).toContainText('Expires');
  expect(await page.content()).not.toContain(key);
  await reviewScreen(page, 'keys');
  await button(page, 'Revoke Reports').click();
  await button(page.getByRole('dialog'), 'Revoke').click();
  await expect(page.getByText('Reports')).toHaveCount(0);
  expect(await status()).toBe(401);
});

test('an owner makes a second workspace and switches between the two', async ({ app, visitor }) => {
  const { id } = await app.api('POST', '/workflows', workflow({}));
  await joinAs(visitor, app, 'owner');
  await chooseInAccountMenu(visitor, 'New workspace');
  await visitor.getByLabel('Workspace name').fill('Side project');
  await button(visitor, 'Create workspace').click();
  await expect(visitor.getByRole('button', { name: /^Side project/ })).toBeVisible();
  await visitor.goto(`/workflows/${id}`);
  await visitor.getByRole('link', { name: 'Go to your workflows' }).click();
  await chooseInAccountMenu(visitor, 'Main', 'menuitemradio');
  await expect(visitor.getByRole('button', { name: /^Main/ })).toBeVisible();
  await visitor.goto(`/workflows/${id}`);
  await expect(stepOn(visitor, 'start')).toBeVisible();
});

test.describe('with guests let in', () => {
  test.afterEach(({ app }) => app.api('PUT', '/sign-up-rule', { signUp: 'invitation' }));

  test('a visitor duplicates a shared workflow, changes it, and keeps it on signing up', async ({
    app,
    page,
    visitor,
  }) => {
    await page.goto('/settings/workspace');
    await page.getByLabel('Anyone, and guests').check();
    await reviewScreen(page, 'workspace');
    await button(page, 'Save rule').click();
    await expect(page.getByText('Saved')).toBeVisible();

    const { id } = await app.api('POST', '/workflows', workflow({ a: set('{{ trigger }}') }, 'start -> a'));
    await visitor.goto((await app.api('PUT', `/workflows/${id}/share`)).url);
    await button(visitor, 'Duplicate').click();
    await expect(button(visitor, 'Try it as a guest')).toBeVisible();
    await reviewScreen(visitor, 'sign-in');
    await button(visitor, 'Try it as a guest').click();
    await visitor.getByLabel('Workflow name').fill('Made as a guest');
    await stepOn(visitor, 'a').click();
    await saved(visitor);
    await expect(button(visitor, 'Publish')).toHaveCount(0);
    await reviewScreen(visitor, 'guest');

    await button(visitor, 'Sign up to run').click();
    await fillAccount(visitor, { email: newEmail() });
    await visitor.getByRole('link', { name: 'Made as a guest' }).click();
    await button(visitor, 'Publish').click();
    await expect(button(visitor, 'Published')).toBeVisible();
  });
});

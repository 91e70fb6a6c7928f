import { test as base, button, expect, useWithCleanConsole } from './fixtures.ts';

export const PASSWORD = 'a long password';
export const newEmail = () => `${crypto.randomUUID().slice(0, 8)}@example.com`;
export const heading = (page, name) => page.getByRole('heading', { name, exact: true });

export const test = base.extend({
  /** A second browser, signed out. */
  visitor: async ({ browser }, use) => {
    const context = await browser.newContext({ storageState: undefined });
    await useWithCleanConsole(await context.newPage(), use);
    await context.close();
  },
});

export async function fillAccount(page, { name = 'Newcomer', email }) {
  await page.getByLabel('Name', { exact: true }).fill(name);
  if (email) await page.getByLabel('Email').fill(email);
  await page.getByLabel('Password').fill(PASSWORD);
  await button(page, 'Create account').click();
}

/** Brings a new member into the first workspace, and gives their address. */
export async function joinAs(page, app, role) {
  const email = newEmail();
  await page.goto((await app.api('POST', '/invitations', { email, role })).url);
  await fillAccount(page, {});
  await expect(heading(page, 'Workflows')).toBeVisible();
  return email;
}

export async function chooseInAccountMenu(page, item, role = 'menuitem') {
  await page.getByRole('button', { name: 'workspaces and account' }).click();
  await page.getByRole(role, { name: item }).click();
}

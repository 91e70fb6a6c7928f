import { PHONE, review } from './checks.ts';
import { test as base, expect } from './fixtures.ts';

export const PASSWORD = 'a long password';
export const newEmail = () => `${crypto.randomUUID().slice(0, 8)}@example.com`;
export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const heading = (page, name) => page.getByRole('heading', { name, exact: true });

export const test = base.extend({
  /** A second browser, signed out. It fails the test as `page` does, and on any breach of the security policy. */
  visitor: async ({ browser }, use) => {
    const context = await browser.newContext({ storageState: undefined });
    const page = await context.newPage();
    const problems = [];
    await page.addInitScript(() =>
      addEventListener('securitypolicyviolation', (event) => console.error(`Blocked: ${event.blockedURI}`)),
    );
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => {
      if (/error|warning/.test(message.type()) && !message.text().startsWith('Failed to load resource'))
        problems.push(message.text());
    });
    await use(page);
    await context.close();
    expect(problems).toEqual([]);
  },
});

/** As `review`, and then at a phone's width, where nothing may stick out sideways. */
export async function reviewEverywhere(page, name) {
  await review(page, name);
  const size = page.viewportSize();
  await page.setViewportSize(PHONE);
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(PHONE.width);
  await page.screenshot({ path: test.info().outputPath(`${name}-phone.png`), animations: 'disabled' });
  await page.setViewportSize(size);
}

export async function fillAccount(page, { name = 'Newcomer', email }) {
  await page.getByLabel('Name').fill(name);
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

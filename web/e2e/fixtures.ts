import { test as base, expect } from '@playwright/test';
import { startInstance } from '../../scripts/testing/instance.ts';
import { startReceiver } from '../../scripts/testing/receiver.ts';

export { expect };

export const OWNER = { name: 'Owner', email: 'owner@example.com', password: 'a long password' };

/** Fails the test if the page throws, logs a problem or breaks its security policy. */
export async function useWithCleanConsole(page, use) {
  const problems = [];
  await page.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) => console.error(`Blocked: ${event.blockedURI}`)),
  );
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => {
    // The browser itself logs every refused request.
    if (/error|warning/.test(message.type()) && !message.text().startsWith('Failed to load resource'))
      problems.push(message.text());
  });
  await use(page);
  expect(problems).toEqual([]);
}

export const test = base.extend({
  /** One real instance for all the tests, whose owner was made through the printed link. */
  app: [
    async ({ browser }, use) => {
      const app = await startInstance();
      const page = await browser.newPage();
      await page.goto(app.link);
      await page.getByLabel('Name').fill(OWNER.name);
      await page.getByLabel('Email').fill(OWNER.email);
      await page.getByLabel('Password').fill(OWNER.password);
      await page.getByRole('button', { name: 'Create account' }).click();
      await expect(page.getByRole('heading', { name: 'Workflows' })).toBeVisible();
      const signedIn = await page.context().storageState();
      await page.close();
      await use(Object.assign(app, { signedIn }));
      await app.stop();
    },
    { scope: 'worker', timeout: 300_000 },
  ],

  baseURL: ({ app }, use) => use(app.url),
  storageState: ({ app }, use) => use(app.signedIn),

  page: ({ page }, use) => useWithCleanConsole(page, use),

  receiver: async ({ app: _ }, use) => {
    const receiver = await startReceiver();
    await use(receiver);
    receiver.stop();
  },
});

export const button = (within, name) => within.getByRole('button', { name, exact: true });
export const stepOn = (page, id) => page.getByTestId(`rf__node-${id}`);

export async function addStep(page, label) {
  await page.getByRole('button', { name: 'Add step' }).click();
  await page.getByPlaceholder('Search steps').fill(label);
  await page.getByRole('option', { name: label }).first().click();
}

export async function connectSteps(page, from, to, port = '') {
  await stepOn(page, from).locator(`[data-handleid="port:${port}"]`).dragTo(stepOn(page, to).locator('.target'));
}

export async function openWorkflow(page, app, document) {
  const { id } = await app.api('POST', '/workflows', document);
  await page.goto(`/workflows/${id}`);
  return id;
}

export const saved = (page) => expect(page.getByRole('status').filter({ hasText: /^Saved$/ })).toBeVisible();

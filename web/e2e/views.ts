import { expectNoMarkup, PHONE, review } from './checks.ts';
import { expect, stepOn, test } from './fixtures.ts';

// Shared by the tests of runs, versions and the home pages.

export const button = (within, name) => within.getByRole('button', { name, exact: typeof name === 'string' });
export const region = (page, name) => page.getByRole('region', { name, exact: true });
export const rowsOf = (page, name) => page.getByRole('list', { name, exact: true }).locator('> li');

export const expectRun = (page, status) => expect(page.getByRole('heading', { name: `Run ${status}` })).toBeVisible();
export const expectStep = (page, id, status) =>
  expect(stepOn(page, id).locator('[data-status]')).toHaveAttribute('data-status', status);

export async function choose(page, menu, item) {
  await button(page, menu).click();
  await page.getByRole('menu').getByText(item, { exact: true }).click();
}

export const startRun = (app, id, input = {}, wait = 0) =>
  app.api('POST', `/workflows/${id}/runs?wait=${wait}`, { input, version: 'published' });

export async function saveDraft(app, id, document) {
  const { revision } = await app.api('GET', `/workflows/${id}`);
  await app.api('PUT', `/workflows/${id}`, { revision, document });
}

/** Reviews a screen in both themes, and then sees that it fits a phone. */
export async function reviewScreen(page, name) {
  await expectNoMarkup(page);
  await review(page, name);
  const size = page.viewportSize();
  await page.setViewportSize(PHONE);
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
  await page.screenshot({ path: test.info().outputPath(`${name}-phone.png`), animations: 'disabled' });
  await page.setViewportSize(size);
}

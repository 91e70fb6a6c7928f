import { button, expect, stepOn } from './fixtures.ts';

// Shared by the tests of runs, versions and the home pages.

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

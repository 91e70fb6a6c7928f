import { expect, saved, stepOn } from './fixtures.ts';

/** The stored document, once the editor says that it is saved. */
export async function storedDocument(page, app, id) {
  await saved(page);
  return (await app.api('GET', `/workflows/${id}`)).document;
}

export const storedNode = async (page, app, id, nodeId) =>
  (await storedDocument(page, app, id)).nodes.find((node) => node.id === nodeId);

/** A document's edges as `from.port -> to`, sorted. */
export const edgesOf = ({ edges }) =>
  edges.map(({ from, port, to }) => `${from}${port ? `.${port}` : ''} -> ${to}`).sort();

export const steps = (page) => page.locator('.react-flow__node-step');
export const field = (within, name) => within.getByLabel(name, { exact: true }).filter({ visible: true });
export const portOn = (page, id, port = '') => stepOn(page, id).locator(`[data-handleid="port:${port}"]`);

export async function selectStep(page, id) {
  await stepOn(page, id).click();
  await expect(page.getByRole('tabpanel').locator('code', { hasText: id }).first()).toBeVisible();
}

export async function pickStep(page, label) {
  await page.getByPlaceholder('Search steps').fill(label);
  await expect(page.getByRole('option', { selected: true })).toContainText(label);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toHaveCount(0);
}

/** Presses on the middle of an element, and lets go this far away. */
export async function dragBy(page, locator, x, y) {
  await locator.hover();
  const box = await locator.boundingBox();
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 2 + x, box.y + box.height / 2 + y, { steps: 6 });
  await page.mouse.up();
}

import { node, set, workflow } from '../../worker/testing/documents.ts';
import { PHONE, review } from './checks.ts';
import { edgesOf, field, pickStep, steps, storedDocument } from './editing.ts';
import { button, expect, openWorkflow, stepOn, test } from './fixtures.ts';

/** Presses Tab until the focus is on an element. */
async function tabTo(page, locator) {
  for (let presses = 0; presses < 40; presses++) {
    if (await locator.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press('Tab');
  }
  await expect(locator).toBeFocused();
}

test('a workflow is built, joined and run by the keyboard alone', async ({ page, app }) => {
  const id = await openWorkflow(page, app, { nodes: [] });
  const { keyboard } = page;
  await tabTo(page, page.getByRole('button', { name: /^Manual/ }));
  await keyboard.press('Enter');
  await expect(stepOn(page, 'manual')).toBeFocused();

  for (const [step, value] of [
    ['set', 'first'],
    ['set_2', 'second'],
  ]) {
    await keyboard.press('a');
    await pickStep(page, 'Set value');
    await expect(stepOn(page, step)).toBeFocused();
    await keyboard.press('Enter');
    await expect(field(page, 'Value')).toBeFocused();
    await keyboard.type(value);
    await keyboard.press('Escape');
    await expect(stepOn(page, step)).toBeFocused();
  }
  await keyboard.press('F2');
  await expect(field(page, 'Label')).toBeFocused();
  await keyboard.type('Last');

  await keyboard.press('ControlOrMeta+p');
  await expect(page.getByRole('option', { name: 'Tidy up' })).toBeVisible();
  await review(page, 'palette');
  await keyboard.type('manual');
  await expect(page.getByRole('option', { selected: true })).toContainText('Manual');
  await keyboard.press('Enter');
  await expect(field(page, 'Label')).toHaveAttribute('placeholder', 'Manual');
  await tabTo(page, page.getByRole('button', { name: /^What follows/ }));
  await keyboard.press('Enter');
  await tabTo(page, button(page, 'Connect to'));
  await keyboard.press('Enter');
  await expect(page.getByRole('menu')).toBeVisible();
  await keyboard.press('ArrowDown');
  await expect(page.getByRole('menuitem', { name: 'Last (set_2)' })).toBeFocused();
  await keyboard.press('Enter');

  const document = await storedDocument(page, app, id);
  expect(edgesOf(document)).toEqual(['manual -> set', 'manual -> set_2', 'set -> set_2']);
  expect(document.nodes[2]).toMatchObject({ label: 'Last', config: { value: 'second' } });

  await keyboard.press('ControlOrMeta+Enter');
  await tabTo(page, button(page, 'Start run'));
  await keyboard.press('Enter');
  await expect(stepOn(page, 'set_2').locator('[data-status]')).toHaveAttribute('data-status', 'succeeded');
});

test('a window that is narrowed to a phone keeps the graph in sight', async ({ page, app }) => {
  await openWorkflow(page, app, workflow({ a: set(1) }, 'start -> a'));
  await expect(stepOn(page, 'a')).toBeInViewport();
  await page.setViewportSize(PHONE);
  await expect(stepOn(page, 'a')).toBeInViewport({ ratio: 0.99 });
});

test.describe('on a phone', () => {
  test.use({ viewport: PHONE, hasTouch: true, isMobile: true });

  test('steps are added, edited and deleted by touch', async ({ page, app }) => {
    const nodes = { large: node('flow/condition', { if: '{{ trigger.total > 100 }}' }), a: set(1) };
    const id = await openWorkflow(
      page,
      app,
      workflow(nodes, 'start -> large.true -> a', { name: 'Large order alert' }),
    );
    await expect(steps(page)).toHaveCount(3);
    await review(page, 'canvas');

    await button(page, 'Add after large false').tap();
    await expect(page.getByRole('option').first()).toBeVisible();
    await review(page, 'picker');
    await page.getByRole('option', { name: /^Delay/ }).tap();
    await field(page, 'For').fill('5');
    await expect(stepOn(page, 'delay')).toBeInViewport({ ratio: 0.99 });
    await review(page, 'drawer');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);

    await button(page, 'Close the drawer').tap();
    await button(page, 'Fit to view').tap();
    await stepOn(page, 'a').tap();
    await button(page, 'Delete step').tap();
    const document = await storedDocument(page, app, id);
    expect(edgesOf(document)).toEqual(['large.false -> delay', 'start -> large']);
    expect(document.nodes.at(-1).config).toEqual({ for: '5s' });
  });
});

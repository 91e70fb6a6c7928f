import { expect, test } from '@playwright/test';
import axe from 'axe-core';

export const PHONE = { width: 390, height: 800 };

/** Text that would make an element and run a script, were it ever taken for markup. */
export const MARKUP = '<img src=x onerror="console.error(1)"><b>bold</b>';

export const expectNoMarkup = (page) => expect(page.locator('img[src="x"], b:text-is("bold")')).toHaveCount(0);

/** Colours are only worth judging once they have stopped changing. */
const transitionsEnded = (page) =>
  page.waitForFunction(() => !document.getAnimations().some((animation) => animation instanceof CSSTransition));

/** Fails on anything that axe calls serious or critical. `runOnly` narrows it to some rules. */
export async function expectAccessible(page, runOnly) {
  await transitionsEnded(page);
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const violations = await page.evaluate(async (options) => (await window.axe.run(options)).violations, {
    resultTypes: ['violations'],
    iframes: false,
    ...(runOnly && { runOnly }),
  });
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`))).toEqual(
    [],
  );
}

/** With SCREENSHOTS set, leaves a picture in test-results/. */
export async function screenshot(page, name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: test.info().outputPath(`${name}.png`), animations: 'disabled' });
}

const COLOUR_RULES = ['color-contrast', 'link-in-text-block'];

/** Checks the page with axe in both themes, which differ in their colours alone. */
export async function review(page, name) {
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html.dark')).toHaveCount(colorScheme === 'dark' ? 1 : 0);
    await screenshot(page, `${name}-${colorScheme}`);
    await expectAccessible(page, colorScheme === 'dark' ? COLOUR_RULES : undefined);
  }
}

/** As `review`, and then at a phone's width, where nothing may stick out sideways. */
export async function reviewScreen(page, name) {
  await expectNoMarkup(page);
  await review(page, name);
  const size = page.viewportSize();
  await page.setViewportSize(PHONE);
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
  await screenshot(page, `${name}-phone`);
  await page.setViewportSize(size);
}

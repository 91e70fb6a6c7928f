import AxeBuilder from '@axe-core/playwright';
import { expect, test } from '@playwright/test';

export const PHONE = { width: 390, height: 800 };

/** Text that would make an element and run a script, were it ever taken for markup. */
export const MARKUP = '<img src=x onerror="console.error(1)"><b>bold</b>';

export const expectNoMarkup = (page) => expect(page.locator('img[src="x"], b:text-is("bold")')).toHaveCount(0);

/** Colours are only worth judging once they have stopped changing. */
const transitionsEnded = (page) =>
  page.waitForFunction(() => !document.getAnimations().some((animation) => animation instanceof CSSTransition));

/** Fails on anything that axe calls serious or critical. */
export async function expectAccessible(page) {
  await transitionsEnded(page);
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`))).toEqual(
    [],
  );
}

/** Checks the page with axe in both themes, and leaves a screenshot of each among the test's results. */
export async function review(page, name) {
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html.dark')).toHaveCount(colorScheme === 'dark' ? 1 : 0);
    await page.screenshot({ path: test.info().outputPath(`${name}-${colorScheme}.png`), animations: 'disabled' });
    await expectAccessible(page);
  }
}

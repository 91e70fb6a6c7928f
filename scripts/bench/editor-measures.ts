import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { installRenderProbe } from './render-probe.ts';

export const NODES = 300;
export const MOST_SCRIPT_BYTES = 300_000;
const CHAIN = 13;
const TYPED = ' and some more words';

/** A trigger and 23 chains of 13 steps, each with a template that reads the step before it. */
export function largeWorkflow(hasPositions: boolean) {
  const at = (x: number, y: number) => (hasPositions ? { position: { x: x * 280, y: y * 128 } } : {});
  const steps = Array.from({ length: NODES - 1 }, (_, index) => {
    const [chain, row] = [Math.floor(index / CHAIN), index % CHAIN];
    const from = row === 0 ? 'start' : `step_${index - 1}`;
    const config = { value: `{{ steps.${from} }}` };
    return { from, node: { id: `step_${index}`, type: 'data/set', config, ...at(chain, row + 1) } };
  });
  return {
    name: 'Large',
    nodes: [{ id: 'start', type: 'trigger/manual', ...at(11, 0) }, ...steps.map(({ node }) => node)],
    edges: steps.map(({ from, node }) => ({ from, to: node.id })),
  };
}

/** The gzipped size of every script that a page loads before anyone touches it. `ready` is a selector. */
export async function firstLoadBytes(page: Page, path: string, ready: string): Promise<number> {
  const scripts = new Set<string>();
  page.on('request', (request) => request.url().endsWith('.js') && scripts.add(request.url()));
  await page.goto(path);
  await page.waitForSelector(ready);
  await page.waitForLoadState('networkidle');
  const bodies = await Promise.all([...scripts].map(async (url) => (await page.request.get(url)).body()));
  return bodies.reduce((sum, body) => sum + gzipSync(body).length, 0);
}

/** Milliseconds from the start of navigation to the frame after the one that has every node and edge. */
export async function timeToOpen(page: Page, path: string): Promise<number> {
  await page.addInitScript(`
    globalThis.opened = new Promise((resolve) => requestAnimationFrame(function look() {
      const isDrawn = document.querySelectorAll('.react-flow__node, .react-flow__edge').length === ${2 * NODES - 1};
      requestAnimationFrame(isDrawn ? () => resolve(performance.now()) : look);
    }))`);
  await page.goto(path);
  return page.evaluate<number>('opened');
}

/** The nodes and edges that render when the large workflow opens, and then when `step_20` is dragged and typed in. */
export async function renders(page: Page, path: string) {
  const take = () => page.evaluate<string[]>('new Promise(requestAnimationFrame).then(takeRendered)');
  const saved = () =>
    page
      .getByRole('status')
      .filter({ hasText: /^Saved$/ })
      .waitFor();
  await page.addInitScript(installRenderProbe);
  await page.goto(path);
  const step = page.getByTestId('rf__node-step_20');
  await step.click();
  const value = page.getByLabel('Value', { exact: true });
  await value.waitFor();
  const opening = await take();

  await step.hover();
  const { x = 0, y = 0 } = (await step.boundingBox()) ?? {};
  await page.mouse.down();
  await page.mouse.move(x + 60, y + 40, { steps: 20 });
  await page.mouse.up();
  await saved();
  const dragging = await take();

  await value.focus();
  await page.keyboard.press('End');
  const start = performance.now();
  await page.keyboard.type(TYPED);
  const keystrokeMs = (performance.now() - start) / TYPED.length;
  await saved();
  return { opening, dragging, typing: await take(), keystrokeMs };
}

export const ROWS = 10_000;

/** A step whose input is a list of `ROWS` rows, once it has run on `rowsInput`. */
export const rowsWorkflow = {
  name: 'Rows',
  nodes: [
    { id: 'start', type: 'trigger/manual' },
    { id: 'count', type: 'data/set', config: { value: '{{ trigger.rows.length }}' } },
  ],
  edges: [{ from: 'start', to: 'count' }],
};

export const rowsInput = () => ({
  rows: Array.from({ length: ROWS }, (_, id) => ({
    id,
    name: `Customer ${id}`,
    email: `c${id}@example.com`,
    total: id / 4,
  })),
});

/** Milliseconds, with the round trips to the browser, until the step's input shows, turns into a table, and finds a row. */
export async function timesWithRows(page: Page, path: string) {
  const input = page.getByRole('region', { name: 'Step input' });
  async function timed(act: () => Promise<void>, title: string): Promise<number> {
    const start = performance.now();
    await act();
    await input.getByTitle(title, { exact: true }).first().waitFor();
    return performance.now() - start;
  }
  await page.goto(path);
  const step = page.getByTestId('rf__node-count');
  await step.hover();
  await page.waitForLoadState('networkidle');
  return {
    'Showing them': await timed(() => step.click(), 'trigger.rows[0].id'),
    'Switching to the table': await timed(
      () => input.getByRole('button', { name: 'Table' }).click(),
      'trigger.rows[9].id',
    ),
    'Finding one': await timed(() => input.getByLabel('Find rows').fill('c9876@'), 'trigger.rows[9876].id'),
  };
}

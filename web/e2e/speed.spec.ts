import {
  firstLoadBytes,
  largeWorkflow,
  MOST_SCRIPT_BYTES,
  NODES,
  renders,
} from '../../scripts/bench/editor-measures.ts';
import { screenshot } from './checks.ts';
import { expect, openWorkflow, test } from './fixtures.ts';

test('the editor loads within its budget of script, layout engine included', async ({ page, app }) => {
  const { id } = await app.api('POST', '/workflows', largeWorkflow(false));
  const bytes = await firstLoadBytes(page, `/workflows/${id}`, '.react-flow__node');
  expect(bytes).toBeGreaterThan(100_000);
  expect(bytes).toBeLessThanOrEqual(MOST_SCRIPT_BYTES);
});

test('on 300 nodes, dragging and typing render only the step and its edges', async ({ page, app }) => {
  const { id } = await app.api('POST', '/workflows', largeWorkflow(true));
  const { opening, dragging, typing } = await renders(page, `/workflows/${id}`);
  const own = ['edge:step_19::step_20', 'edge:step_20::step_21', 'step_20'];
  expect(opening).toHaveLength(2 * NODES - 1);
  expect(dragging).toEqual(own);
  expect(typing).toContain('step_20');
  expect(own).toEqual(expect.arrayContaining(typing));
});

test('a large graph is drawn plainly from afar, and in full up close', async ({ page, app }) => {
  await openWorkflow(page, app, largeWorkflow(true));
  const edges = page.locator('.react-flow__edge');
  const ports = page.locator('.react-flow__handle.source');
  await expect(edges).toHaveCount(NODES - 1);
  await screenshot(page, 'far');
  await expect(ports).toHaveCount(0);
  await page.keyboard.press('j');
  await expect(ports).toHaveCount(NODES);
  await expect(edges).toHaveCount(NODES - 1);
});

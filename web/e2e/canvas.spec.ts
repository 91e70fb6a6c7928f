import { node, set, workflow } from '../../worker/testing/documents.ts';
import { expectNoMarkup, MARKUP, review } from './checks.ts';
import { dragBy, edgesOf, field, pickStep, portOn, selectStep, steps, storedDocument } from './editing.ts';
import { button, connectSteps, expect, openWorkflow, stepOn, test } from './fixtures.ts';

const edgeOn = (page, from, to) => page.locator(`.react-flow__edge[data-id="edge:${from}::${to}"]`);

const isInside = (inner, outer) =>
  inner.x >= outer.x &&
  inner.y >= outer.y &&
  inner.x + inner.width <= outer.x + outer.width &&
  inner.y + inner.height <= outer.y + outer.height;

test('a workflow grows from the picker, from ports and from dropped edges', async ({ page, app }) => {
  const id = await openWorkflow(page, app, { nodes: [] });
  await expect(page.getByRole('heading', { name: 'What starts this workflow?' })).toBeVisible();
  await review(page, 'empty');
  await page.getByRole('button', { name: /^Manual/ }).click();

  await button(page, 'Add after manual').click();
  await expect(page.getByRole('option', { name: /^Condition/ })).toBeVisible();
  await expect(page.getByRole('option', { name: /^Schedule/ })).toHaveCount(0);
  await review(page, 'picker');
  await page.getByPlaceholder('Search steps').fill('no such thing');
  await expect(page.getByText('No step matches')).toBeVisible();
  await pickStep(page, 'Condition');
  await expect(stepOn(page, 'condition')).toContainText('truefalse');

  await dragBy(page, portOn(page, 'condition', 'false'), 120, 110);
  await pickStep(page, 'Delay');
  await button(page, 'Add after condition true').click();
  await pickStep(page, 'Set value');

  // Dropped on the step's body, not on its port.
  await portOn(page, 'set').dragTo(stepOn(page, 'delay'), { targetPosition: { x: 30, y: 40 } });
  const line = await edgeOn(page, 'manual', 'condition').boundingBox();
  await page.mouse.move(line.x + line.width / 2, line.y + line.height / 2);
  await button(page, 'Insert a step').click();
  await pickStep(page, 'Approval');

  const document = await storedDocument(page, app, id);
  expect(edgesOf(document)).toEqual([
    'approval.approved -> condition',
    'condition.false -> delay',
    'condition.true -> set',
    'manual -> approval',
    'set -> delay',
  ]);
  const tops = ['manual', 'approval', 'condition', 'set'].map(
    (name) => document.nodes.find((found) => found.id === name).position.y,
  );
  for (const [index, top] of tops.slice(1).entries()) expect(top - tops[index]).toBeGreaterThan(100);
});

test('an edge that would make a cycle, or lead to a trigger, is refused with the reason', async ({ page, app }) => {
  const id = await openWorkflow(page, app, workflow({ a: set(1, { label: 'First' }), b: set(2) }, 'start -> a -> b'));
  await connectSteps(page, 'b', 'a');
  await expect(page.getByText('That edge would make a cycle: "First" already leads to "b"')).toBeVisible();
  await portOn(page, 'b').dragTo(stepOn(page, 'start'));
  await expect(page.getByText('nothing can lead to it')).toBeVisible();
  expect(edgesOf(await storedDocument(page, app, id))).toEqual(['a -> b', 'start -> a']);
});

test('a document without positions opens tidy, with a frame around each loop body', async ({ page, app }) => {
  const nodes = {
    orders: node('flow/loop', { items: '{{ trigger.orders }}' }, { label: 'Each order' }),
    large: node('flow/condition', { if: '{{ loop.item.total > 100 }}' }, { label: MARKUP }),
    flag: set('{{ loop.item.id }}'),
    pause: node('flow/delay', { for: '1s' }, { disabled: true }),
    report: set('{{ steps.orders.results }}', { onError: 'branch' }),
  };
  const chains = 'start -> orders.each -> large.true -> flag, large.false -> pause, orders.done -> report';
  await openWorkflow(page, app, workflow(nodes, chains, { name: MARKUP }));
  const frame = page.locator('.react-flow__node-frame');
  const boxOf = (id) => stepOn(page, id).boundingBox();
  async function expectTidy() {
    const around = await frame.boundingBox();
    for (const id of Object.keys(nodes))
      expect(isInside(await boxOf(id), around), id).toBe(['large', 'flag', 'pause'].includes(id));
    expect((await boxOf('flag')).x).toBeLessThan((await boxOf('pause')).x);
    expect((await boxOf('report')).y).toBeGreaterThan((await boxOf('orders')).y);
  }
  await expect(frame).toHaveText('For each item');
  await expect(expectTidy).toPass();
  await button(page, 'Minimap').click();
  await expect(page.getByRole('img', { name: 'Overview of the workflow' })).toBeVisible();
  await review(page, 'loop');
  await expectNoMarkup(page);

  await dragBy(page, stepOn(page, 'flag'), 420, 40);
  expect((await boxOf('flag')).x).toBeGreaterThan((await boxOf('pause')).x);
  await button(page, 'Tidy up').click();
  await expect(expectTidy).toPass();
});

test('steps are copied to another tab, and their references follow their new ids', async ({ page, app, context }) => {
  const text = '{{ steps.a.n + steps["a"].n }} {{@a:First.n}} {{ "steps.a" }} {{ steps.outside }}';
  const source = workflow({ outside: set(0), a: set({ n: 1 }), b: set(text) }, 'start -> outside -> a -> b');
  await openWorkflow(page, app, source);
  await stepOn(page, 'a').click();
  await stepOn(page, 'b').click({ modifiers: ['Shift'] });
  await expect(page.getByRole('heading', { name: '2 steps selected' })).toBeVisible();
  await page.keyboard.press('ControlOrMeta+c');

  const other = await context.newPage();
  const id = await openWorkflow(other, app, workflow({ a: set('theirs') }, 'start -> a'));
  await stepOn(other, 'start').click();
  await other.keyboard.press('ControlOrMeta+v');
  await expect(steps(other)).toHaveCount(4);
  const document = await storedDocument(other, app, id);
  expect(edgesOf(document)).toEqual(['a_2 -> b', 'start -> a']);
  expect(document.nodes.at(-1).config.value).toBe(
    '{{ steps.a_2.n + steps.a_2.n }} {{@a_2:First.n}} {{ "steps.a" }} {{ steps.outside }}',
  );

  await other.evaluate(() => navigator.clipboard.writeText('just words'));
  await other.keyboard.press('ControlOrMeta+v');
  await expect(other.getByText('The clipboard holds no steps')).toBeVisible();
});

test('menus duplicate, disable, replace and delete, and notes are written and resized', async ({ page, app }) => {
  const id = await openWorkflow(page, app, workflow({ a: set(1), b: set(2) }, 'start -> a -> b'));
  async function choose(on, name, options = {}) {
    await on.click({ button: 'right', ...options });
    await page.getByRole('menuitem', { name }).click();
  }
  await choose(stepOn(page, 'a'), 'Duplicate');
  await choose(stepOn(page, 'a_2'), 'Disable');
  await expect(stepOn(page, 'a_2')).toContainText('Disabled');
  await choose(stepOn(page, 'a'), 'Replace with');
  await pickStep(page, 'Condition');
  await stepOn(page, 'b').click({ button: 'right' });
  await expect(page.getByRole('menu')).toBeVisible();
  await review(page, 'menu');
  await page.keyboard.press('Escape');

  await choose(page.locator('.react-flow__pane'), 'Add a note', { position: { x: 170, y: 130 } });
  await expect(field(page, 'Text')).toBeFocused();
  await page.keyboard.insertText(MARKUP);
  const note = page.locator('.react-flow__node-note');
  await expect(note).toHaveText(MARKUP);
  await expectNoMarkup(page);
  await dragBy(page, note.locator('.handle.bottom.right'), 0, 64);

  const document = await storedDocument(page, app, id);
  expect(document.nodes.slice(1)).toMatchObject([
    { id: 'a', type: 'flow/condition' },
    { id: 'b' },
    { id: 'a_2', disabled: true, config: { value: 1 } },
  ]);
  expect(document.nodes[1].config).toEqual({});
  expect(edgesOf(document)).toEqual(['a.true -> b', 'start -> a']);
  expect(document.notes[0].text).toBe(MARKUP);
  expect(document.notes[0].size.height).toBeGreaterThan(160);

  // A box drawn with Shift takes everything.
  await page.keyboard.down('Shift');
  await page.mouse.move(20, 120);
  await page.mouse.down();
  await page.mouse.move(930, 720, { steps: 4 });
  await page.mouse.up();
  await page.keyboard.up('Shift');
  await expect(page.getByRole('heading', { name: /^4 steps, 1 note/ })).toBeVisible();
  await button(page, 'Delete').click();
  await expect(steps(page)).toHaveCount(0);
});

test('the check before a run leads to each problem, and skips disabled steps', async ({ page, app }) => {
  const nodes = {
    call: node('http/request', {}, { connection: 'gone' }),
    off: node('http/request', {}, { disabled: true }),
  };
  await openWorkflow(page, app, workflow(nodes, 'start -> call -> off'));
  await expect(stepOn(page, 'call').getByRole('img', { name: 'Has problems' })).toBeVisible();
  await page.keyboard.press('ControlOrMeta+Enter');
  const dialog = page.getByRole('dialog', { name: 'This workflow cannot run yet' });
  await expect(dialog.getByRole('listitem')).toHaveText([/"url" is required/, /no connection named "gone"/]);
  await review(page, 'check');
  await dialog.getByRole('button', { name: /"url"/ }).click();
  await expect(field(page, 'URL')).toBeFocused();
  await page.keyboard.insertText('https://example.com');

  await page.keyboard.press('ControlOrMeta+Enter');
  await button(page, 'Run anyway').click();
  await expect(button(page, 'Start run')).toBeVisible();
});

test('the side panel and the picker remember how they were left', async ({ page, app }) => {
  await openWorkflow(page, app, workflow({ a: set(1) }, 'start -> a'));
  const resizer = page.getByRole('separator', { name: 'Width of the side panel' });
  await dragBy(page, resizer, -600, 0);
  await button(page, 'Add step').click();
  await button(page, 'View options').click();
  await page.getByRole('menuitemradio', { name: 'Flow', exact: true }).click();
  await page.reload();
  await expect(resizer).toHaveAttribute('aria-valuenow', '50');
  await button(page, 'Add step').click();
  await expect(page.getByRole('option', { name: /^Set value/ })).toBeVisible();
  await expect(page.getByRole('option', { name: /^Condition/ })).toHaveCount(0);
  await pickStep(page, 'Condition');

  await selectStep(page, 'a');
  await page.keyboard.press('ControlOrMeta+b');
  await expect(page.getByRole('tablist')).toBeHidden();
  await button(page, 'Show the side panel').click();
  await expect(page.getByRole('tablist')).toBeVisible();
});

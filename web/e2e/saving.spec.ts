import { set, workflow } from '../../worker/testing/documents.ts';
import { review } from './checks.ts';
import { dragBy, edgesOf, field, pickStep, selectStep, steps, storedDocument } from './editing.ts';
import { button, connectSteps, expect, openWorkflow, saved, stepOn, test } from './fixtures.ts';

const at = (x, y) => ({ position: { x, y } });
const start = { type: 'trigger/manual', config: {}, ...at(0, 0) };
const sample = (name) =>
  workflow({ start, a: set('one', at(0, 128)), b: set('two', at(280, 256)) }, 'start -> a', { name });
const nameOf = (page) => field(page, 'Workflow name');

/** Gives each save of a workflow to `handle`, until the returned function is called. */
async function onSaves(page, id, handle) {
  let isOn = true;
  await page.route(`**/api/workflows/${id}`, (route) =>
    isOn && route.request().method() === 'PUT' ? handle(route) : route.fallback(),
  );
  return () => {
    isOn = false;
  };
}

test('each gesture is one step of undo and of redo', async ({ page, app }) => {
  const id = await openWorkflow(page, app, sample('Gestures'));
  const gestures = [
    () => dragBy(page, stepOn(page, 'b'), 60, 60),
    () => connectSteps(page, 'a', 'b'),
    async () => {
      await selectStep(page, 'a');
      await field(page, 'Value').click();
      await page.keyboard.type(' and more');
    },
    async () => {
      await button(page, 'Add after b').click();
      await pickStep(page, 'Delay');
    },
    async () => {
      await stepOn(page, 'b').click();
      for (let presses = 0; presses < 3; presses++) await page.keyboard.press('ArrowLeft');
    },
    () => page.keyboard.press('Delete'),
    () => nameOf(page).pressSequentially(' twice'),
  ];
  const states = [await storedDocument(page, app, id)];
  for (const gesture of gestures) {
    await gesture();
    await page.keyboard.press('ControlOrMeta+s');
    states.push(await storedDocument(page, app, id));
  }
  expect(new Set(states.map((state) => JSON.stringify(state))).size).toBe(states.length);

  for (const state of states.toReversed().slice(1)) {
    await page.keyboard.press('ControlOrMeta+z');
    await page.keyboard.press('ControlOrMeta+s');
    expect(await storedDocument(page, app, id)).toEqual(state);
  }
  await expect(button(page, 'Undo')).toBeDisabled();
  for (const _ of gestures) await button(page, 'Redo').click();
  expect(await storedDocument(page, app, id)).toEqual(states.at(-1));
});

test('undo changes the field that is open', async ({ page, app }) => {
  await openWorkflow(page, app, sample('Open field'));
  await selectStep(page, 'a');
  await field(page, 'Value').fill('{ "n": 1.50 }');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(field(page, 'Value')).toHaveText('one');
  await page.keyboard.press('ControlOrMeta+Shift+z');
  await expect(field(page, 'Value')).toContainText('"n": 1.5');
});

test('deleting the workflow leaves nothing to save', async ({ page, app }) => {
  const id = await openWorkflow(page, app, sample('Doomed'));
  await nameOf(page).fill('Doomed indeed');
  await button(page, 'More').click();
  await page.getByRole('menuitem', { name: 'Delete the workflow' }).click();
  await button(page, 'Delete').click();
  await expect(page.getByRole('heading', { name: 'Workflows' })).toBeVisible();
  await expect(page.getByText('is not saved yet')).toHaveCount(0);
  await expect(app.api('GET', `/workflows/${id}`)).rejects.toThrow('404');
});

test('a stale tab gets a conflict, keeps its edit, and can go either way', async ({ page, app }) => {
  const id = await openWorkflow(page, app, sample('Shared'));
  async function saveElsewhere(name) {
    const { revision, document } = await app.api('GET', `/workflows/${id}`);
    await app.api('PUT', `/workflows/${id}`, { revision, document: { ...document, name } });
  }
  await saved(page);
  await saveElsewhere('Theirs');
  await nameOf(page).fill('Mine');
  await expect(page.getByRole('alert')).toContainText('changed elsewhere');
  await expect(nameOf(page)).toHaveValue('Mine');
  await review(page, 'conflict');
  await button(page, 'Keep mine').click();
  expect((await storedDocument(page, app, id)).name).toBe('Mine');

  await saveElsewhere('Theirs again');
  await nameOf(page).fill('Mine again');
  await button(page, 'Load theirs').click();
  await expect(nameOf(page)).toHaveValue('Theirs again');
  expect((await storedDocument(page, app, id)).name).toBe('Theirs again');
  await button(page.getByRole('region', { name: 'Canvas' }), 'Undo').click();
  expect((await storedDocument(page, app, id)).name).toBe('Mine again');
});

test('a failed save is shown, survives a reload, and is tried again', async ({ page, app }) => {
  const id = await openWorkflow(page, app, sample('Offline'));
  const mend = await onSaves(page, id, (route) => route.abort());
  await nameOf(page).fill('Written offline');
  await expect(page.getByRole('alert')).toContainText('The server cannot be reached');
  page.once('dialog', (dialog) => dialog.accept());
  await page.reload();
  await expect(nameOf(page)).toHaveValue('Written offline');
  await expect(page.getByRole('alert')).toBeVisible();
  mend();
  expect((await storedDocument(page, app, id)).name).toBe('Written offline');
});

test('a save whose answer is lost does not conflict with the next', async ({ page, app }) => {
  const id = await openWorkflow(page, app, sample('Lost'));
  const mend = await onSaves(page, id, async (route) => {
    mend();
    await route.fetch();
    await nameOf(page).fill('Second');
    await route.abort();
  });
  await nameOf(page).fill('First');
  await expect(nameOf(page)).toHaveValue('Second');
  expect((await storedDocument(page, app, id)).name).toBe('Second');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('leaving during a save stores it in its own workflow, and coming back shows it', async ({ page, app }) => {
  const other = (await app.api('POST', '/workflows', sample('The other one'))).id;
  const id = await openWorkflow(page, app, sample('Slow to save'));
  const release = Promise.withResolvers();
  await onSaves(page, id, (route) => release.promise.then(() => route.continue()));
  async function open(name) {
    await page.getByRole('link', { name: 'All workflows' }).click();
    await page.getByRole('link', { name }).click();
    await expect(nameOf(page)).toHaveValue(name);
  }
  await stepOn(page, 'b').click();
  await page.keyboard.press('Delete');
  await open('The other one');
  await expect(steps(page)).toHaveCount(3);
  await open('Slow to save');
  await expect(steps(page)).toHaveCount(2);
  await stepOn(page, 'a').click();
  await page.keyboard.press('Delete');

  release.resolve();
  expect((await storedDocument(page, app, id)).nodes).toHaveLength(1);
  const untouched = await app.api('GET', `/workflows/${other}`);
  expect([untouched.document.nodes.length, edgesOf(untouched.document)]).toEqual([3, ['start -> a']]);
});

import { node, post, set, webhook, workflow } from '../../worker/testing/documents.ts';
import { reviewScreen } from './checks.ts';
import { button, expect, openWorkflow, saved, stepOn, test } from './fixtures.ts';
import { choose, expectRun, expectStep, region, rowsOf, startRun } from './views.ts';

const inputOf = (page) => page.getByRole('dialog').getByRole('textbox', { name: 'Input' });

test("a draft runs with a typed input, from either trigger, or with a past run's", async ({ page, app }) => {
  const schema = { type: 'object', properties: { total: { type: 'number' } } };
  const nodes = { start: node('trigger/manual'), hook: webhook({ schema }), echo: set('{{ trigger }}') };
  const id = await openWorkflow(page, app, workflow(nodes, 'start -> echo, hook -> echo'));
  const past = await app.api('POST', `/workflows/${id}/runs?wait=30`, { trigger: 'hook', input: { body: 'earlier' } });

  await button(page, 'Run').click();
  await inputOf(page).fill('{"order": }');
  await button(page, 'Start run').click();
  await expect(page.getByRole('dialog')).toContainText('This is not JSON');
  await reviewScreen(page, 'run-dialog');
  await inputOf(page).fill('{"order": 12345678901234567890, "note": "{{ 1 + 1 }}"}');
  await page.keyboard.press('Control+Enter');
  await expect(region(page, 'Result')).toContainText('order: "12345678901234567890"note: "{{ 1 + 1 }}"');
  await expectStep(page, 'hook', 'skipped');

  await button(page, 'Run').click();
  await expect(inputOf(page)).toContainText('12345678901234567890');
  await page.getByRole('combobox', { name: 'Trigger' }).selectOption('hook');
  await expect(inputOf(page)).toContainText('"total": 0');
  await page.getByRole('combobox', { name: 'Trigger' }).selectOption('start');
  await page.getByLabel('Past run').selectOption(past.id);
  await expect(inputOf(page)).toContainText('earlier');
  await button(page, 'Start run').click();
  await expect(region(page, 'Result')).toContainText('earlier');
  await expectStep(page, 'start', 'skipped');
});

test('one step is tested alone, and its pin stands in for it in test runs only', async ({ page, app, receiver }) => {
  const nodes = {
    first: post(`${receiver.url}/first`),
    second: post(`${receiver.url}/second`, { after: '{{ steps.first.status }}' }, { label: 'Charge' }),
  };
  const paths = () => receiver.calls.splice(0).map(({ url }) => url);
  const id = await app.publish(workflow(nodes, 'start -> first -> second'));
  await startRun(app, id, {}, 30);
  expect(paths()).toEqual(['/first', '/second']);
  await page.goto(`/workflows/${id}`);

  await stepOn(page, 'second').click();
  await button(page, 'Test step').click();
  await expect(page.getByText('Test succeeded')).toBeVisible();
  expect(receiver.calls[0].json).toEqual({ after: 200 });
  expect(paths()).toEqual(['/second']);

  await button(region(page, 'Output'), 'Pin').click();
  await button(page, 'Edit the pin').click();
  await page.getByRole('textbox', { name: 'Pinned value' }).fill('{"status": 299}');
  await button(page.getByRole('dialog'), 'Pin').click();
  await expect(region(page, 'Pinned output')).toContainText('299');
  await reviewScreen(page, 'step-test');

  await button(page, 'Run').click();
  await expect(page.getByRole('dialog')).toContainText('Pinned, and so not run: Charge');
  await button(page, 'Start run').click();
  await expect(region(page, 'Result')).toContainText('299');
  expect(paths()).toEqual(['/first']);

  await choose(page, 'Run actions', 'Run again');
  await expect.poll(() => receiver.calls.length).toBe(1);
  await expectRun(page, 'succeeded');
  expect(paths()).toEqual(['/first']);
  await button(page, 'All runs').click();
  await expect(rowsOf(page, 'Recent runs')).toHaveText([/Draft/, /Draft/, /Test of one step/, /Version 1/]);

  await saved(page);
  await app.api('POST', `/workflows/${id}/publish`);
  await startRun(app, id, {}, 30);
  expect(paths()).toEqual(['/first', '/second']);
});

test('an output that would make the draft too large is not pinned', async ({ page, app }) => {
  await openWorkflow(page, app, workflow({ big: set('{{ "x".repeat(2000000) }}') }, 'start -> big'));
  await stepOn(page, 'big').click();
  await button(page, 'Test step').click();
  await button(region(page, 'Output'), 'Pin').click();
  await expect(page.getByText('too large to pin')).toBeVisible();
  await expect(region(page, 'Pinned output')).toHaveCount(0);
});

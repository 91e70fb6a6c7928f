import { node, post, set, workflow } from '../../worker/testing/documents.ts';
import { MARKUP, reviewScreen } from './checks.ts';
import { button, expect, openWorkflow, saved, stepOn, test } from './fixtures.ts';
import { region, rowsOf, saveDraft, startRun } from './views.ts';

const over = (total) => node('flow/condition', { if: `{{ trigger.total > ${total} }}` }, { label: 'Large?' });

test('a version is compared with the draft, and restored as one step of undo', async ({ page, app }) => {
  const id = await app.publish(
    workflow({ check: over(100), old: set(1, { label: 'Old step' }) }, 'start -> check, check.true -> old'),
  );
  await saveDraft(
    app,
    id,
    workflow({ check: over(500), fresh: set(2, { label: MARKUP }) }, 'start -> check, check.true -> fresh'),
  );
  const savedIds = async () => (await app.api('GET', `/workflows/${id}`)).document.nodes.map((step) => step.id);
  await page.goto(`/workflows/${id}`);
  await page.getByRole('tab', { name: 'Versions' }).click();
  await button(page, /Version 1/).press('Enter');

  const dialog = page.getByRole('dialog');
  for (const [step, diff] of Object.entries({ check: 'changed', fresh: 'added', old: 'removed' }))
    await expect(stepOn(dialog, step).locator('[data-diff]')).toHaveAttribute('data-diff', diff);
  await expect(dialog.locator('[data-diff]')).toHaveCount(3);
  await expect(rowsOf(page, 'Changes').first()).toContainText('−{{ trigger.total > 100 }}+{{ trigger.total > 500 }}');
  await reviewScreen(page, 'version');

  await button(page, 'Restore to the draft').click();
  await expect.poll(savedIds).toEqual(['start', 'check', 'old']);
  await page.keyboard.press('Control+z');
  await expect.poll(savedIds).toEqual(['start', 'check', 'fresh']);
});

test('publishing shows what changed and which past runs would go differently', async ({ page, app, receiver }) => {
  const alerting = (total) =>
    workflow(
      { check: over(total), alert: post(receiver.url, {}, { label: 'Alert' }) },
      'start -> check, check.true -> alert',
    );
  const id = await app.publish(alerting(100));
  for (const total of [50, 200, 900]) await startRun(app, id, { total }, 30);
  await expect.poll(async () => (await app.api('GET', `/runs?workflow=${id}&status=succeeded`)).items).toHaveLength(3);
  await saveDraft(app, id, alerting(500));
  await page.goto(`/workflows/${id}`);
  await button(page, 'Publish').click();

  await expect(rowsOf(page, 'Changes')).toHaveText([/Large\?.*> 100.*> 500/]);
  await expect(region(page, 'Replay check')).toContainText('1 of 3 recent runs would go differently');
  await expect(region(page, 'Replay check')).toContainText('Large? would take another branch');
  expect(receiver.calls).toHaveLength(2);
  await reviewScreen(page, 'publish');

  await button(page, 'Publish version 2').click();
  await expect(button(page, 'Published')).toBeVisible();
  await page.getByRole('tab', { name: 'Versions' }).click();
  await expect(rowsOf(page, 'Versions')).toHaveText([/Version 2.*Live/, /Version 1/]);
});

test('a problem stops the publish, and leads to its field', async ({ page, app }) => {
  await openWorkflow(page, app, workflow({ call: node('http/request') }, 'start -> call'));
  await saved(page);
  await button(page, 'Publish').click();
  const dialog = page.getByRole('dialog', { name: 'cannot be published yet' });
  await expect(rowsOf(dialog, 'Problems')).toHaveCount(1);
  await expect(button(dialog, /Publish version/)).toHaveCount(0);
  await rowsOf(dialog, 'Problems').click();
  await expect(page.getByRole('textbox', { name: 'URL' })).toBeFocused();
});

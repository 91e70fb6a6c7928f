import { node, set, workflow } from '../../worker/testing/documents.ts';
import { review } from './checks.ts';
import { button, expect, OWNER, stepOn, test } from './fixtures.ts';
import { expectRun, region, rowsOf, saveDraft, startRun } from './views.ts';

test('a named approver sees who has decided and who still may', async ({ page, app }) => {
  const ask = node('flow/approval', {
    message: 'Pay the invoice of 4,200?',
    approvers: [OWNER.email, 'finance@example.com'],
    required: 2,
  });
  const run = await startRun(app, await app.publish(workflow({ ask }, 'start -> ask')));
  await page.goto('/approvals');
  const question = rowsOf(page, 'Waiting approvals').filter({ hasText: 'invoice of 4,200' });
  await expect(question).toContainText('0 of 2 approvals');
  await question.getByLabel('Comment').fill('Checked');
  await button(question, 'Approve').click();
  await expect(question).toContainText(`1 of 2 approvalsApproved by ${OWNER.email}: Checked`);
  await expect(question).toContainText('May still decide: finance@example.com');
  await expect(button(question, 'Approve')).toHaveCount(0);
  await review(page, 'one-of-two-approvals');
  await app.api('POST', `/runs/${run.id}/cancel`);
});

test("a topic's failed message is mended on the draft, and another is retried from the list", async ({ page, app }) => {
  const subscriber = (value) =>
    workflow({ start: node('trigger/topic', { topic: 'mend.me' }), greet: set(value) }, 'start -> greet');
  const id = await app.publish(subscriber('Hi {{ trigger.payload.nmae }}'));
  for (const name of ['first', 'second']) await app.api('POST', '/topics/mend.me', { name });
  await page.goto(`/workflows/${id}`);
  await stepOn(page, 'start').click();
  const toRetry = region(page, 'Messages').getByRole('button', { name: /1 of 1 to retry/ });
  await expect(toRetry).toHaveCount(2);

  await toRetry.first().click();
  await rowsOf(page, 'Subscribers').getByRole('link').click();
  await expect(button(page, 'Retry')).toBeVisible();
  await expect(button(page, 'Retry on the corrected draft')).toHaveCount(0);
  await saveDraft(app, id, subscriber('Hi {{ trigger.payload.name }}'));
  await page.reload();
  await expect(button(page, 'Retry on the corrected draft')).toBeVisible();
  await review(page, 'mended-run');
  await button(page, 'Retry on the corrected draft').click();
  await expectRun(page, 'succeeded');

  await app.api('POST', `/workflows/${id}/publish`);
  await page.goto(`/workflows/${id}`);
  await stepOn(page, 'start').click();
  await expect(toRetry).toHaveCount(1);
  await toRetry.click();
  await expect(region(page, 'Payload')).toContainText('first');
  await review(page, 'topic-message');
  await button(page, 'Retry the message').click();
  await expect(rowsOf(page, 'Subscribers')).toContainText(['succeeded']);
});

import { node, post, workflow } from '../../worker/testing/documents.ts';
import { expectAccessible, expectNoMarkup, MARKUP, screenshot } from './checks.ts';
import { button, expect, test } from './fixtures.ts';
import { startRun } from './views.ts';

test.use({ storageState: { cookies: [], origins: [] } });

test('someone without an account decides by the link in a message, once', async ({ page, app, receiver }) => {
  const nodes = {
    tell: post(receiver.url, { link: '{{ run.links.ask }}' }),
    ask: node('flow/approval', { message: `Refund the order? ${MARKUP}` }),
  };
  const run = await startRun(
    app,
    await app.publish(workflow(nodes, 'start -> tell -> ask', { output: '{{ steps.ask }}' })),
  );
  await expect.poll(async () => (await app.api('GET', `/runs/${run.id}`)).status).toBe('waiting');
  const { link } = receiver.calls[0].json;

  await page.goto(link);
  await expect(page.getByText(MARKUP)).toBeVisible();
  await expectNoMarkup(page);
  await expectAccessible(page);
  await screenshot(page, 'question');
  await page.getByLabel('Comment').fill('Très bien');
  await button(page, 'Approve').click();
  expect((await app.api('GET', `/runs/${run.id}?wait=60`)).output).toEqual({ approved: true, comment: 'Très bien' });

  await page.goto(link);
  await expect(page.getByRole('status')).toHaveText('Approved.');
  await expect(page.getByRole('button')).toHaveCount(0);
  await screenshot(page, 'decided');
});

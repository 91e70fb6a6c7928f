import { workflow } from '../../worker/testing/documents.ts';
import { MARKUP, review, reviewScreen } from './checks.ts';
import { expect, openWorkflow, test } from './fixtures.ts';

test('a run is found by its payload, and shown by its title', async ({ page, app }) => {
  const document = workflow({}, '', { name: 'Orders', settings: { title: 'Order {{ trigger.id }}' } });
  const id = await openWorkflow(page, app, document);
  for (const input of [{ id: MARKUP, email: 'ann@found.test' }, { id: 'B-2' }])
    await app.api('POST', `/workflows/${id}/runs?wait=100`, { input });
  await page.getByRole('tab', { name: 'Runs' }).click();
  const recent = page.getByRole('list', { name: 'Recent runs' }).getByRole('listitem');
  await expect(recent).toHaveCount(2);
  await page.getByLabel('Search runs').fill('b-2');
  await expect(recent).toHaveText([/Order B-2/]);
  await review(page, 'search-in-editor');

  await page.goto('/runs');
  await page.getByLabel('Search runs').fill('nobody@found.test');
  await expect(page.getByText('No run was found')).toBeVisible();
  await page.getByLabel('Search runs').fill('ANN@found');
  const found = page.getByRole('list', { name: 'Runs' }).getByRole('link');
  await expect(found).toHaveText([/Order <img.*Orders/]);
  await reviewScreen(page, 'search');
  await found.click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(`Orders · Order ${MARKUP}`);
});

import { writeFileSync } from 'node:fs';
import { node, workflow } from '../../worker/testing/documents.ts';
import { MARKUP, review, reviewScreen } from './checks.ts';
import { selectStep, storedNode } from './editing.ts';
import { button, expect, openWorkflow, test } from './fixtures.ts';

const TOKEN = 'canary-curl-token';

/** A document of 12 MB, with as many operations as the largest public ones. */
function largeDocument(url) {
  const operation = (number) => ({
    summary: `Read thing ${number} ${number === 7 ? MARKUP : ''}`.trim(),
    description: 'words '.repeat(1700),
    parameters: [{ name: 'expand', in: 'query', description: 'What else to include' }],
  });
  const paths = Array.from({ length: 1200 }, (_, number) => [`/things${number}/{id}`, { get: operation(number) }]);
  return JSON.stringify({
    openapi: '3.1.0',
    info: { title: 'Things' },
    servers: [{ url }],
    security: [{ token: [] }],
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    paths: Object.fromEntries(paths),
  });
}

test('an HTTP step is filled in from curl and from a large OpenAPI document', async ({ page, app, receiver }) => {
  const id = await openWorkflow(
    page,
    app,
    workflow({ call: node('http/request', { charset: 'utf-8' }) }, 'start -> call'),
  );
  const dialog = page.getByRole('dialog');
  const source = dialog.getByLabel('A curl command or an OpenAPI document');
  await selectStep(page, 'call');
  await button(page, 'Fill in from curl or OpenAPI').click();
  await source.fill("curl -d 'open");
  await button(dialog, 'Read').click();
  await expect(dialog.getByRole('alert')).toContainText('never closed');
  await review(page, 'source');

  await source.fill(`curl -k ${receiver.url}/orders \\\n  -H 'Authorization: Bearer ${TOKEN}' \\\n  --json '{"n": 1}'`);
  await button(dialog, 'Read').click();
  await expect(dialog.getByRole('list', { name: 'Notes' })).toContainText('--insecure was left out');
  await button(dialog, 'Next').click();
  await dialog.getByLabel('Name').fill('from-curl');
  await review(page, 'connection');
  await button(dialog, 'Save').click();
  await expect(dialog).toHaveCount(0);
  const filled = await storedNode(page, app, id, 'call');
  expect(filled).toMatchObject({ connection: 'from-curl', config: { charset: 'utf-8' } });
  expect(JSON.stringify(filled)).not.toContain(TOKEN);
  await app.api('POST', `/workflows/${id}/runs?wait=100`, {});
  expect(receiver.calls).toMatchObject([
    { url: '/orders', json: { n: 1 }, headers: { authorization: `Bearer ${TOKEN}` } },
  ]);

  await button(page, 'Fill in from curl or OpenAPI').click();
  const file = test.info().outputPath('things.json');
  writeFileSync(file, largeDocument(receiver.url));
  await dialog.getByLabel('OpenAPI file').setInputFiles(file);
  await expect(dialog.getByRole('status')).toContainText('1,200 operations');
  await expect(dialog.getByRole('option')).toHaveCount(50);
  await reviewScreen(page, 'operations');
  await dialog.getByPlaceholder('Search operations').fill('thing 1199');
  await page.keyboard.press('Enter');
  await dialog.getByLabel('query.expand').check();
  await expect(dialog.getByRole('region', { name: 'The request' })).toContainText('trigger.expand');
  await reviewScreen(page, 'operation');
  await button(dialog, 'Next').click();
  await button(dialog, 'Use from-curl').click();
  await expect.poll(async () => (await storedNode(page, app, id, 'call')).label).toBe('Read thing 1199');
  await review(page, 'filled');
  await app.api('POST', `/workflows/${id}/runs?wait=100`, { input: { id: 5, expand: 'all' } });
  expect(receiver.calls[1]).toMatchObject({ method: 'GET', url: '/things1199/5?expand=all' });
});

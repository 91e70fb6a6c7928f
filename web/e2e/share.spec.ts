import { writeFileSync } from 'node:fs';
import { node, set, webhook, workflow } from '../../worker/testing/documents.ts';
import { expectNoMarkup, MARKUP, reviewScreen } from './checks.ts';
import { button, expect, OWNER, openWorkflow, stepOn } from './fixtures.ts';
import { test } from './people.ts';

const alert = workflow(
  {
    order: webhook({}, { label: 'New order', pinned: { body: 'canary-sample' } }),
    large: node('flow/condition', { if: '{{ trigger.body.total > 100 }}' }, { label: 'Over 100?' }),
    notify: node(
      'http/request',
      { method: 'POST', url: 'https://crm.test/?key=canary-url', headers: { 'x-key': 'canary-header' } },
      { label: 'Tell sales', connection: 'canary-connection' },
    ),
    log: set('{{ trigger.body.id }}', { label: 'Just note it' }),
  },
  'order -> large, large.true -> notify, large.false -> log',
  { name: 'Large order alert' },
);

test('a share link shows a visitor the graph and no secret, is duplicated, and ends when revoked', async ({
  app,
  page,
  visitor,
}) => {
  const id = await openWorkflow(page, app, alert);
  await button(page, 'Share').click();
  await button(page, 'Make link').click();
  const link = await page.getByLabel('Share link').inputValue();
  await expect(page.getByAltText("The link's preview")).toHaveJSProperty('naturalWidth', 1200);
  await reviewScreen(page, 'share-dialog');

  const answers = [];
  visitor.on('response', (response) => /\/(api|share)\//.test(response.url()) && answers.push(response.text()));
  await visitor.goto(link);
  await stepOn(visitor, 'notify').click();
  await expect(visitor.getByText('Left out of the shared copy: Connection, URL, Headers').last()).toBeVisible();
  await expect(visitor.getByText('they can hold secrets')).toBeVisible();
  await stepOn(visitor, 'large').click();
  await expect(visitor.getByRole('region', { name: 'If', exact: true })).toContainText('trigger.body.total > 100');
  const received = (await Promise.all(answers)).join();
  expect(received).toContain('Tell sales');
  expect(received).not.toMatch(new RegExp(`canary|${id}`));
  visitor.removeAllListeners('response');
  await reviewScreen(visitor, 'shared');

  const downloading = visitor.waitForEvent('download');
  await button(visitor, 'Download').click();
  expect((await downloading).suggestedFilename()).toBe('Large order alert.json');
  await button(visitor, 'Duplicate').click();
  await visitor.getByLabel('Email').fill(OWNER.email);
  await visitor.getByLabel('Password').fill(OWNER.password);
  await button(visitor, 'Sign in').click();
  await expect(visitor.getByLabel('Workflow name')).toHaveValue('Large order alert');
  expect(visitor.url()).not.toContain(id);

  await button(page, 'Revoke link').click();
  await expect(button(page, 'Make link')).toBeVisible();
  expect((await visitor.goto(link)).status()).toBe(404);
  await expect(visitor.getByText('This link has been revoked')).toBeVisible();
});

test('a crawler gets the title and the picture without running a script', async ({ app, browser }) => {
  const name = `"></title>${MARKUP}`;
  const { id } = await app.api('POST', '/workflows', { ...alert, name });
  const context = await browser.newContext({ javaScriptEnabled: false, storageState: undefined });
  const crawler = await context.newPage();
  await crawler.goto((await app.api('PUT', `/workflows/${id}/share`)).url);
  const tag = (property) => crawler.locator(`meta[property="og:${property}"]`).getAttribute('content');
  expect([await tag('title'), await crawler.title()]).toEqual([name, `${name} · Runnel`]);
  await expectNoMarkup(crawler);
  const picture = Buffer.from(await (await fetch(await tag('image'))).arrayBuffer());
  writeFileSync(test.info().outputPath('preview.png'), picture);
  expect([picture.toString('latin1', 1, 4), picture.readUInt32BE(16), picture.readUInt32BE(20)]).toEqual([
    'PNG',
    1200,
    630,
  ]);
  await context.close();
});

test('every page runs under a policy that blocks a script put into it', async ({ app, browser }) => {
  const { id } = await app.api('POST', '/workflows', alert);
  const page = await browser.newPage();
  for (const path of ['/', `/workflows/${id}`, (await app.api('PUT', `/workflows/${id}/share`)).url]) {
    const headers = (await page.goto(path)).headers();
    expect(headers['content-security-policy'], path).toContain("frame-ancestors 'none'");
    const hasRun = await page.evaluate(() => {
      document.body.append(Object.assign(document.createElement('script'), { text: 'window.hasRun = true' }));
      return 'hasRun' in window;
    });
    expect(hasRun, path).toBe(false);
  }
  await page.close();
});

import { expect, test } from 'vitest';
import { WebflowClient } from 'webflow-api';
import { createStep, reply, runAction, TEST_KEY } from '../_sdk/testing/kit.ts';
import { expectSameAsSdk } from '../_sdk/testing/vendor-sdk.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { getSite, listSites, publishSite } from './actions.ts';

const typed = vendorTypes("import type { Webflow } from 'webflow-api';");
const domain = { id: 'domain-1', url: 'example.com', lastPublished: '2026-01-05T10:00:00.000Z' };
const site = typed('Answer<Webflow.Site>', {
  id: 'site-1',
  displayName: 'Shop',
  shortName: 'shop',
  previewUrl: 'https://preview.test/shop.png',
  timeZone: 'Europe/Berlin',
  lastPublished: '2026-01-05T10:00:00.000Z',
  lastUpdated: '2026-01-06T10:00:00.000Z',
  customDomains: [domain],
});

const sameAsSdk = (action, input, answer, use) =>
  expectSameAsSdk(action, input, {
    answer,
    sdk: (origin) => use(new WebflowClient({ accessToken: TEST_KEY, baseUrl: `${origin}/v2` }).sites),
  });

test('list-sites', async () => {
  const answer = typed('Answer<Webflow.Sites>', { sites: [site] });
  const { output } = await sameAsSdk(listSites, {}, answer, (sites) => sites.list());
  expect(output).toEqual({ sites: [{ ...site, customDomains: ['example.com'] }], count: 1 });
  expect(await createStep(getSite, { answer }).choices('siteId')).toEqual([{ value: 'site-1', label: 'Shop' }]);
});

test('get-site', async () => {
  const { output } = await sameAsSdk(getSite, { siteId: 'site/1' }, site, (sites) => sites.get('site/1'));
  expect(output).toEqual(site);
});

test('publish-site', async () => {
  const request = typed('Webflow.SitesPublishRequest', {
    customDomains: ['domain-1'],
    publishToWebflowSubdomain: false,
  });
  const answer = reply(202, typed('Answer<Webflow.SitesPublishResponse>', { customDomains: [domain] }));
  const input = { siteId: 'site-1', customDomainIds: 'domain-1', publishToWebflowSubdomain: false };
  const { output } = await sameAsSdk(publishSite, input, answer, (sites) => sites.publish('site-1', request));
  expect(output).toEqual({ publishedDomains: ['example.com'], publishedToSubdomain: false });
});

test('a site is not published to webflow.io against the wish of the step', async () => {
  await expect(runAction(publishSite, { siteId: 'site-1', publishToWebflowSubdomain: false })).rejects.toThrow(
    /nowhere/,
  );
});

import { Firecrawl } from 'firecrawl';
import { expect, test } from 'vitest';
import { reply, runAction, TEST_KEY } from '../_sdk/testing/kit.ts';
import { expectSameAsSdk } from '../_sdk/testing/vendor-sdk.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { scrape, search } from './actions.ts';

const typed = vendorTypes("import type { Document, ScrapeOptions, SearchData, SearchRequest } from 'firecrawl';");

const sameAsSdk = (action, input, data, use) =>
  expectSameAsSdk(action, input, {
    answer: { success: true, data },
    sdk: (apiUrl) => use(new Firecrawl({ apiKey: TEST_KEY, apiUrl })),
    // The SDK names itself in each body.
    ignoredFields: ['origin'],
  });

test('scrape', async () => {
  const url = 'https://example.com/a?b=c';
  const page = typed('Document', { markdown: '# A', links: [url], metadata: { title: 'A', statusCode: 200 } });
  const options = typed('ScrapeOptions', { formats: ['markdown', 'links'], onlyMainContent: true });
  const { output } = await sameAsSdk(scrape, { url, formats: 'markdown, links' }, page, (sdk) =>
    sdk.scrape(url, options),
  );
  expect(output).toEqual({ ...page, html: null, summary: null });
});

const result = { url: 'https://example.com', title: 'A', description: 'About A' };

test('search', async () => {
  const { query, ...options } = typed('SearchRequest', {
    query: 'a & b',
    limit: 3,
    scrapeOptions: { formats: ['markdown'] },
  });
  const found = typed('SearchData', { web: [{ ...result, markdown: '# A' }] });
  const { output } = await sameAsSdk(search, { query, limit: 3, scrape: true }, found, (sdk) =>
    sdk.search(query, options),
  );
  expect(output).toEqual({ results: found.web, count: 1 });
});

test.each([
  [[result], 1],
  [{}, 0],
])('search reads %j as %i results', async (data, count) => {
  const { output } = await runAction(search, { query: 'a' }, { answer: { success: true, data } });
  expect(output.count).toBe(count);
});

test.each([
  [{ state: 'processing_continues', retryAfterSeconds: 90 }, 90_000],
  [{ state: 'processing_continues' }, 60_000],
  [undefined, undefined],
])('a timeout with the details %j is tried again after %s ms', async (details, retryAfterMs) => {
  const answer = reply(408, { success: false, code: 'SCRAPE_TIMEOUT', error: 'Timed out', details });
  const failure = await runAction(scrape, { url: 'https://example.com' }, { answer }).catch((error) => error);
  expect([failure.retry, failure.retryAfterMs]).toEqual([true, retryAfterMs]);
});

test('a 200 that reports a failure, and a format that the output has no place for', async () => {
  const answer = { success: false, error: 'This site is not supported' };
  await expect(runAction(scrape, { url: 'https://example.com' }, { answer })).rejects.toThrow(/not supported/);
  await expect(runAction(scrape, { url: 'https://example.com', formats: ['pdf'] })).rejects.toThrow(
    /"pdf" is not a format/,
  );
});

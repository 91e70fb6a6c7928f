import { ActionError, defineAction, field, type Http, maybe, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';

const TIMEOUT_MS = 5 * 60_000;

/** A failure can also come as a 200 with `success: false`. */
async function call<Data>(http: Http, url: string, json: object, data: z.ZodType<Data>): Promise<Data> {
  const envelope = z.object({ success: z.boolean().optional(), error: z.string().nullish(), data: data.nullish() });
  const answer = await http.json({ url, json }, envelope);
  if (answer.success === false || !answer.data)
    throw new ActionError(`Firecrawl failed: ${answer.error ?? 'it gave no data'}`);
  return answer.data;
}

const page = z.object({
  markdown: maybe(z.string()),
  html: maybe(z.string()),
  links: maybe(z.array(z.string())),
  summary: maybe(z.string()),
  metadata: maybe(z.record(z.string(), z.unknown())),
});

export const scrape = defineAction({
  slug: 'scrape',
  label: 'Scrape URL',
  description: 'Reads a web page as Markdown',
  connection,
  timeoutMs: TIMEOUT_MS,
  input: z.object({
    url: field.url('URL', { example: 'https://example.com/pricing' }),
    formats: field
      .list('Formats', { description: 'Any of markdown, html, links and summary. By default markdown' })
      .optional(),
    onlyMainContent: field.boolean('Main content only', { description: 'Leaves out menus and footers' }).default(true),
  }),
  output: page,

  async run({ url, formats, onlyMainContent }, { http }) {
    const unknown = formats?.find((format) => !['markdown', 'html', 'links', 'summary'].includes(format));
    if (unknown) throw new ActionError(`"${unknown}" is not a format. Use markdown, html, links or summary`);
    return call(http, 'scrape', { url, formats: formats?.length ? formats : ['markdown'], onlyMainContent }, page);
  },
});

const results = z.array(
  z.object({
    url: maybe(z.string()),
    title: maybe(z.string()),
    description: maybe(z.string()),
    markdown: maybe(z.string()),
  }),
);
// Version 2 groups results by source. Version 1, which self-hosted servers may still run, gives one list.
const found = z.union([results, z.object({ web: results.default([]) }).transform(({ web }) => web)]);

export const search = defineAction({
  slug: 'search',
  label: 'Search the web',
  description: 'Finds web pages, and can read each as Markdown',
  connection,
  timeoutMs: TIMEOUT_MS,
  input: z.object({
    query: field.text('Query', { example: 'durable execution' }).min(1),
    limit: field.number('Limit').int().min(1).max(100).default(5),
    scrape: field.boolean('Read each page', { description: 'Costs a scrape for each result' }).default(false),
  }),
  output: z.object({ results, count: z.number() }),
  display: [{ as: 'table', path: 'results' }],

  async run({ query, limit, scrape }, { http }) {
    const scrapeOptions = scrape ? { formats: ['markdown'] } : undefined;
    const pages = await call(http, 'search', { query, limit, scrapeOptions }, found);
    return { results: pages, count: pages.length };
  },
});

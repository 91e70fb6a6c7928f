import { defineTrigger, field, type PollPage, path, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { databaseField, databaseOptions, PAGE_SIZE, pageSchema, rawPage, readList, toPage } from './pages.ts';

const MINUTE_MS = 60_000;
/** Each poll looks this far into the time of the one before, for writes that show late. */
const OVERLAP_MS = 5 * MINUTE_MS;
const CLOCK_MARGIN_MS = 15_000;

const place = z.object({ start: z.string(), until: z.number() }).optional();
const toIso = (time: number) => new Date(time).toISOString();

export const pageTrigger = defineTrigger({
  slug: 'page',
  label: 'Notion page',
  description: 'Starts for each page of a database that is created, or created or changed',
  connection,
  input: z.object({
    database: databaseField(),
    on: field.select('Start when a page is', ['created', 'created-or-changed']).default('created'),
  }),
  output: pageSchema,
  options: databaseOptions,
  async poll({ database, on }, { http, mode, cursor, page }): Promise<PollPage<z.infer<typeof rawPage>>> {
    const position = place.parse(page);
    const timestamp = on === 'created' ? 'created_time' : 'last_edited_time';
    // Notion's times are whole minutes, so a minute is read once it is over. A second edit in it would otherwise be lost.
    const until = position?.until ?? Math.floor((Date.now() - CLOCK_MARGIN_MS) / MINUTE_MS) * MINUTE_MS;
    const since = (typeof cursor === 'number' ? cursor : until) - OVERLAP_MS;
    const bounds = [{ on_or_after: toIso(since) }, { before: toIso(until) }];
    const filter = { and: bounds.map((bound) => ({ timestamp, [timestamp]: bound })) };
    // Sorted by a time that no edit changes, so that an edit cannot move a page while the list is read.
    const sorts = [{ timestamp: 'created_time', direction: mode === 'test' ? 'descending' : 'ascending' }];
    const query =
      mode === 'test'
        ? { sorts, page_size: 3 }
        : { sorts, filter, page_size: PAGE_SIZE, start_cursor: position?.start };
    const { items: pages, next } = await readList(http, path`data_sources/${database}/query`, query, rawPage);
    const items = pages.map((data) => ({ id: data.id, data, version: data[timestamp] }));
    if (mode === 'test') return { items: items.reverse() };
    return next ? { items, next: { start: next, until } } : { items, cursor: until };
  },
  complete: (data, _input, { http }) => toPage(http, data),
});

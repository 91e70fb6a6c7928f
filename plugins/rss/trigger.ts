import { defineTrigger, field, z } from '../_sdk/index.ts';
import { readFeed, requestFeed } from './feed.ts';
import { itemSchema, withText } from './item.ts';

const NOT_MODIFIED = 304;

/** The headers that ask for the feed only if it has changed. */
const cursorSchema = z.record(z.string(), z.string()).default({});

function conditionsAfter({ headers }: Response): Record<string, string> {
  const [tag, time] = [headers.get('etag'), headers.get('last-modified')];
  // A time misses a second change within the same second, so a tag is used alone.
  if (tag) return { 'if-none-match': tag };
  return time ? { 'if-modified-since': time } : {};
}

export const newItem = defineTrigger({
  slug: 'item',
  label: 'New item in a feed',
  description: 'Starts for each new item of an RSS, Atom or JSON feed',
  takesAnyService: true,
  every: '15m',
  input: z.object({ url: field.text('URL', { example: 'https://example.com/feed.xml' }).trim().min(1) }),
  output: itemSchema.extend({ feed: z.object({ title: z.string(), link: z.string().nullable() }) }),
  async poll({ url }, { http, cursor }) {
    const response = await requestFeed(http, url, cursorSchema.parse(cursor));
    if (response.status === NOT_MODIFIED) return { items: [] };
    const { title, link, items } = await readFeed(http, url, response);
    return {
      items: items.map((item) => ({ id: item.id, data: { item, feed: { title, link } } })),
      cursor: conditionsAfter(response),
    };
  },
  complete: async ({ item, feed }) => ({ ...(await withText(item)), feed }),
});

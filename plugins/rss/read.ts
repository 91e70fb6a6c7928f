import { defineAction, field, limitField, z } from '../_sdk/index.ts';
import { readFeed, requestFeed } from './feed.ts';
import { itemSchema, withText } from './item.ts';

export const read = defineAction({
  slug: 'read',
  label: 'Read a feed',
  description: 'Gives the items of an RSS, Atom or JSON feed, newest first',
  takesAnyService: true,
  input: z.object({
    url: field.url('URL', { example: 'https://example.com/feed.xml' }),
    limit: limitField().meta({ title: 'Limit', description: 'The most items to return' }),
  }),
  output: z.object({
    title: z.string(),
    link: z.string().nullable(),
    description: z.string(),
    items: z.array(itemSchema),
    count: z.number(),
    hasMore: z.boolean(),
  }),
  display: [{ as: 'table', path: 'items' }],
  async run({ url, limit }, { http }) {
    const feed = await readFeed(http, url, await requestFeed(http, url));
    const items = await Promise.all(feed.items.slice(-limit).reverse().map(withText));
    return { ...feed, items, count: items.length, hasMore: feed.items.length > limit };
  },
});

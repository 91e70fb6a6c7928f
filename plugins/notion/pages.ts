import {
  ActionError,
  allPages,
  type ConnectionContext,
  collectPages,
  field,
  type Http,
  maybe,
  path,
  z,
} from '../_sdk/index.ts';
import { plainText, readProperty } from './properties.ts';

export const PAGE_SIZE = 100;

export const propertyTypes = z.record(z.string(), z.looseObject({ id: z.string(), type: z.string() }));

export const rawPage = z.object({
  id: z.string(),
  url: z.string(),
  created_time: z.string(),
  last_edited_time: z.string(),
  properties: propertyTypes,
});

export const pageSchema = z.object({
  id: z.string(),
  url: z.string(),
  title: z.string(),
  createdAt: z.string(),
  updatedAt: z.string(),
  properties: z.record(z.string(), z.unknown()).describe('Plain values, by name'),
});

export const databaseField = () => field.remoteSelect('Database', { description: 'The id of its data source' }).min(1);
export const pageField = (title = 'Page') => field.text(title, { description: 'Its id or its address' }).min(1);

/** A page's address ends with its id, unless the page is open beside another. */
export function idOf(text: string): string {
  const url = URL.parse(text.trim());
  return url?.searchParams.get('p') ?? /[0-9a-f]{32}$/i.exec(url?.pathname ?? '')?.[0] ?? text;
}

export const pageUrl = (page: string) => path`pages/${idOf(page)}`;

const listOf = <Item extends z.ZodType>(item: Item) =>
  z.object({
    results: z.array(item),
    next_cursor: maybe(z.string()),
    request_status: maybe(z.object({ type: z.string() })),
  });

export async function readList<Item>(http: Http, url: string, json: object, item: z.ZodType<Item>) {
  const { results, next_cursor: next, request_status: status } = await http.json({ url, json }, listOf(item));
  if (status?.type === 'incomplete' && !next)
    throw new ActionError('Notion ended the list early, at its limit for one query. Narrow the filter');
  return { items: results, next };
}

/** A page shows only the first 25 of a relation. */
function readRelation(http: Http, pageId: string, propertyId: string) {
  return allPages(async (cursor) => {
    // A property's id comes percent-encoded.
    const request = { url: `${pageUrl(pageId)}/properties/${propertyId}`, query: { start_cursor: cursor } };
    const { results, next_cursor: next } = await http.json(
      request,
      listOf(z.object({ relation: z.object({ id: z.string() }) })),
    );
    return { items: results.map(({ relation }) => relation.id), next };
  });
}

export async function toPage(http: Http, page: z.infer<typeof rawPage>): Promise<z.infer<typeof pageSchema>> {
  const properties: [string, unknown][] = [];
  for (const [name, property] of Object.entries(page.properties)) {
    const isCut = property.type === 'relation' && property.has_more === true;
    properties.push([name, isCut ? await readRelation(http, page.id, property.id) : readProperty(property)]);
  }
  const title = plainText(Object.values(page.properties).find(({ type }) => type === 'title')?.title);
  const { id, url, created_time: createdAt, last_edited_time: updatedAt } = page;
  return { id, url, title, createdAt, updatedAt, properties: Object.fromEntries(properties) };
}

export async function collect(http: Http, url: string, query: object, limit: number) {
  const { items, hasMore } = await collectPages(limit, (cursor, wanted) =>
    readList(http, url, { ...query, start_cursor: cursor, page_size: Math.min(wanted, PAGE_SIZE) }, rawPage),
  );
  const pages = [];
  for (const item of items) pages.push(await toPage(http, item));
  return { pages, count: pages.length, hasMore };
}

export const databaseOptions = {
  async database({ http }: ConnectionContext<unknown>) {
    const filter = { property: 'object', value: 'data_source' };
    const source = z.object({ id: z.string(), title: z.unknown().optional() });
    const sources = await allPages((cursor) => readList(http, 'search', { filter, start_cursor: cursor }, source));
    return sources.map(({ id, title }) => ({ value: id, label: plainText(title) || 'Untitled' }));
  },
};

import { ActionError } from './errors.ts';
import { field } from './fields.ts';

const DEFAULT_ITEMS = 1000;
const MOST_ITEMS = 10_000;
/** Every page is a subrequest, and a Worker may make only so many. */
const MOST_PAGES = 250;

export const PAGING_TIMEOUT_MS = 5 * 60_000;

export const limitField = () =>
  field
    .number('Limit', { description: 'The most to return. Pages are read until there are this many' })
    .int()
    .min(1)
    .max(MOST_ITEMS)
    .default(DEFAULT_ITEMS);

/** Reads the page at `cursor`, or the first. `wanted` is how many more items are needed. */
type PageReader<Item> = (
  cursor: string | undefined,
  wanted: number,
) => Promise<{ items: Item[]; next?: string | null }>;

export async function collectPages<Item>(limit: number, readPage: PageReader<Item>) {
  const items: Item[] = [];
  const cursors = new Set<string>();
  let cursor: string | undefined;
  do {
    const page = await readPage(cursor, limit - items.length);
    items.push(...page.items);
    cursor = page.next || undefined;
    if (cursor && cursors.has(cursor)) throw new ActionError('The service gave the same page twice');
    if (cursor) cursors.add(cursor);
  } while (cursor && items.length < limit && cursors.size < MOST_PAGES);

  const isCut = items.length > limit;
  return {
    items: items.slice(0, limit),
    hasMore: isCut || cursor !== undefined,
    /** Where to go on. Unset when that would skip items. */
    next: isCut ? undefined : cursor,
  };
}

/** For lists of choices. */
export const allPages = async <Item>(readPage: PageReader<Item>) => (await collectPages(MOST_ITEMS, readPage)).items;

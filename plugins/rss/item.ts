import { createHash } from 'node:crypto';
import { readTime, z } from '../_sdk/index.ts';

export const itemSchema = z.object({
  id: z.string(),
  title: z.string(),
  link: z.string().nullable(),
  publishedAt: z.iso.datetime().nullable(),
  author: z.string().nullable(),
  categories: z.array(z.string()),
  summary: z.string().meta({ description: 'As the feed has it, which is often HTML' }),
  content: z.string().meta({ description: 'The whole item if the feed has that, or else the summary' }),
  text: z.string().meta({ description: 'The content as plain text' }),
  enclosure: z.object({ url: z.string(), type: z.string().nullable() }).nullable(),
});

/** An item before its plain text is worked out, which a poll spares itself for those that it has seen. */
export type FeedItem = Omit<z.output<typeof itemSchema>, 'text'> & { isPlain: boolean };

/** What every format's entry is brought to first. */
export interface Entry {
  id?: string;
  title?: string;
  link?: string;
  date?: string;
  author?: string;
  categories?: (string | undefined)[];
  summary?: string;
  content?: string;
  /** The content is known not to be HTML. */
  isPlain?: boolean;
  enclosure?: { url?: string; type?: string };
}

const hashOf = (...parts: unknown[]) => createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 24);

export const absolute = (address: string | undefined, base: URL) =>
  address ? (URL.parse(address, base.href)?.href ?? address) : null;

function toItem(
  { id, title = '', link, date, summary = '', content, enclosure, ...entry }: Entry,
  base: URL,
): FeedItem {
  const time = readTime(date);
  const enclosureUrl = absolute(enclosure?.url, base);
  return {
    id: id || link || hashOf(title, date, summary, content, enclosureUrl),
    title,
    link: absolute(link, base),
    publishedAt: time === undefined ? null : new Date(time).toISOString(),
    author: entry.author ?? null,
    categories: entry.categories?.flatMap((name) => name ?? []) ?? [],
    summary,
    content: content || summary,
    isPlain: entry.isPlain ?? false,
    enclosure: enclosureUrl ? { url: enclosureUrl, type: enclosure?.type ?? null } : null,
  };
}

/** Oldest first: by date when all have one, and otherwise the other way round from the feed, which has the newest on top. */
export function toItems(entries: Entry[], base: URL): FeedItem[] {
  const items = entries.map((entry) => toItem(entry, base)).reverse();
  if (items.every(({ publishedAt }) => publishedAt))
    items.sort((a, b) => Date.parse(a.publishedAt ?? '') - Date.parse(b.publishedAt ?? ''));

  // Some feeds give all their items one link or one id. The oldest keeps it, as it had it when it was alone.
  const byId = new Map<string, FeedItem>();
  for (const item of items) {
    const first = byId.get(item.id);
    const markOf = ({ title, link, publishedAt }: FeedItem) => hashOf(title, link, publishedAt);
    const id = first && markOf(first) !== markOf(item) ? `${item.id}#${markOf(item)}` : item.id;
    byId.set(id, { ...item, id });
  }
  return [...byId.values()];
}

export async function withText({ isPlain, ...item }: FeedItem): Promise<z.output<typeof itemSchema>> {
  if (isPlain || !/<[a-z/!]|&#?\w+;/i.test(item.content)) return { ...item, text: item.content };
  const { convert } = await import('html-to-text');
  const selectors = [
    { selector: 'a', options: { ignoreHref: true } },
    { selector: 'img', format: 'skip' },
    ...[1, 2, 3, 4, 5, 6].map((level) => ({ selector: `h${level}`, options: { uppercase: false } })),
  ];
  return { ...item, text: convert(item.content, { wordwrap: false, selectors }).trim() };
}

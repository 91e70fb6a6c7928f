import type { AnyFeed } from 'feedsmith';
import type { Entry } from './item.ts';

type Feed<Format> = Extract<AnyFeed, { format: Format }>['feed'];

export interface Channel {
  title?: string;
  link?: string;
  description?: string;
  entries: Entry[];
}

function fromRss({ title, link, description, items = [] }: Feed<'rss'>): Channel {
  const entries = items.map(({ guid, dc, ...item }) => ({
    id: guid?.value,
    title: item.title,
    link: item.link ?? (guid?.isPermaLink !== false && /^https?:/.test(guid?.value ?? '') ? guid?.value : undefined),
    date: item.pubDate ?? dc?.dates?.[0] ?? item.atom?.updated,
    author: item.authors?.[0]?.name ?? dc?.creators?.[0] ?? item.authors?.[0]?.email ?? item.itunes?.author,
    categories: item.categories?.map(({ name }) => name),
    summary: item.description ?? item.itunes?.summary,
    content: item.content?.encoded,
    enclosure: item.enclosures?.[0] ?? item.media?.contents?.[0],
  }));
  return { title, link, description, entries };
}

function fromRdf({ title, link, description, items = [] }: Feed<'rdf'>): Channel {
  const entries = items.map(({ dc, ...item }) => ({
    id: item.rdf?.about,
    title: item.title,
    link: item.link,
    date: dc?.dates?.[0],
    author: dc?.creators?.[0],
    categories: dc?.subjects,
    summary: item.description,
    content: item.content?.encoded,
  }));
  return { title, link, description, entries };
}

const linkOf = (links: Feed<'atom'>['links'], wanted: string) => links?.find(({ rel = 'alternate' }) => rel === wanted);

function fromAtom(feed: Feed<'atom'>): Channel {
  const entries = (feed.entries ?? []).map(({ links, summary, content, ...entry }) => {
    const enclosure = linkOf(links, 'enclosure');
    return {
      id: entry.id,
      title: entry.title?.value,
      link: linkOf(links, 'alternate')?.href,
      date: entry.published ?? entry.updated,
      author: (entry.authors ?? feed.authors)?.[0]?.name,
      categories: entry.categories?.map(({ label, term }) => label ?? term),
      // YouTube has a video's description only in its media group.
      summary: summary?.value ?? entry.media?.groups?.[0]?.description?.value,
      content: content?.value,
      isPlain: !(content?.value ? content : summary)?.type?.includes('html'),
      enclosure: enclosure && { url: enclosure.href, type: enclosure.type },
    };
  });
  return {
    title: feed.title?.value,
    link: linkOf(feed.links, 'alternate')?.href,
    description: feed.subtitle?.value,
    entries,
  };
}

function fromJson(feed: Feed<'json'>): Channel {
  const entries = (feed.items ?? []).map(({ attachments: [attachment] = [], ...item }) => ({
    id: item.id,
    title: item.title,
    link: item.url ?? item.external_url,
    date: item.date_published ?? item.date_modified,
    author: (item.authors ?? feed.authors)?.[0]?.name,
    categories: item.tags,
    summary: item.summary,
    content: item.content_html ?? item.content_text,
    isPlain: item.content_html === undefined,
    enclosure: attachment && { url: attachment.url, type: attachment.mime_type },
  }));
  return { title: feed.title, link: feed.home_page_url, description: feed.description, entries };
}

export function toChannel(parsed: AnyFeed): Channel {
  switch (parsed.format) {
    case 'rss':
      return fromRss(parsed.feed);
    case 'rdf':
      return fromRdf(parsed.feed);
    case 'atom':
      return fromAtom(parsed.feed);
    case 'json':
      return fromJson(parsed.feed);
  }
}

import { type Http, nextLinkOf, type z } from '../_sdk/index.ts';

function nextPageOf(link: string | null): string | undefined {
  const address = nextLinkOf(link);
  // Its query alone is used, since behind a proxy the link names a host that the token is not sent to.
  return address && URL.parse(address, 'https://api.github.com')?.search;
}

/** Reads the pages of a list by following its Link header. */
export function pageReader<Item>(http: Http, url: string, query: Record<string, unknown>, page: z.ZodType<Item[]>) {
  return async (cursor: string | undefined) => {
    let next: string | undefined;
    const onHeaders = (headers: Headers) => {
      next = nextPageOf(headers.get('link'));
    };
    const position = Object.fromEntries(new URLSearchParams(cursor));
    const items = await http.json({ url, query: { ...query, per_page: 100, ...position }, onHeaders }, page);
    return { items, next };
  };
}

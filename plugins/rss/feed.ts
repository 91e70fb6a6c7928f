import { ActionError, charsetOf, decodeText, type Http, messageOf } from '../_sdk/index.ts';
import { toChannel } from './formats.ts';
import { absolute, toItems } from './item.ts';

const ACCEPT = 'application/rss+xml, application/atom+xml, application/feed+json, application/xml;q=0.9, */*;q=0.5';
const ROOT_START = /<(?:\w+:)?(rss|feed|RDF)[\s>]/;
const ROOT_END = /<\/(?:\w+:)?(rss|feed|RDF)\s*>/;

/** Servers and feeds often name a charset that is not theirs, and text in any other is rarely valid UTF-8 by chance. */
function decodeFeed(bytes: Uint8Array, contentType: string | null): string {
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w:.-]+)/.exec(
    String.fromCharCode(...bytes.subarray(0, 200)),
  )?.[1];
  for (const charset of ['utf-8', declared, charsetOf(contentType)]) {
    // A declaration that reads as ASCII is not in UTF-16, whatever it says.
    if (!charset || /^utf-?16/i.test(charset)) continue;
    try {
      return decodeText(bytes, charset);
    } catch {
      // The next one may fit.
    }
  }
  throw new ActionError('The feed is not valid UTF-8, and names no other charset that fits it');
}

function explainPage(html: string, url: URL): string {
  const tags = html.slice(0, 500_000).match(/<link\s[^<>]*>/gi) ?? [];
  const tag = tags.find((text) => /application\/(rss\+xml|atom\+xml|feed\+json)/i.test(text));
  const address = /\shref\s*=\s*["']?([^"'\s>]+)/i.exec(tag ?? '')?.[1]?.replaceAll('&amp;', '&');
  return `This is a web page, not a feed${address ? `. Its feed is at ${absolute(address, url)}` : ''}`;
}

async function parse(text: string, url: URL) {
  if (/^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html)/i.test(text)) throw new ActionError(explainPage(text, url));
  // The parser would give what it has, and half an item would then count as seen.
  if (!text.trimStart().startsWith('{') && ROOT_START.test(text) && !ROOT_END.test(text))
    throw new ActionError('The feed breaks off before its end', { retry: true });
  const { parseFeed } = await import('feedsmith');
  try {
    return toChannel(parseFeed(text.trim()));
  } catch (error) {
    throw new ActionError(
      `This is no RSS, Atom or JSON feed (${messageOf(error)}). It starts: ${text.slice(0, 16_000)}`,
    );
  }
}

export const requestFeed = (http: Http, url: string, headers: Record<string, string | undefined> = {}) =>
  http.send({ url, headers: { accept: ACCEPT, ...headers } });

/** The items come oldest first. */
export async function readFeed(http: Http, url: string, response: Response) {
  const base = http.urlOf({ url });
  base.username = '';
  base.password = '';
  const text = decodeFeed(await http.bytes(response), response.headers.get('content-type'));
  const { title = '', link, description = '', entries } = await parse(text, base);
  return { title, link: absolute(link, base), description, items: toItems(entries, base) };
}

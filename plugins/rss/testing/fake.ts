import { createHash } from 'node:crypto';

const escapeXml = (text) => String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const toXml = (fields) =>
  Object.entries(fields)
    .map(([name, text]) => `<${name}>${escapeXml(text)}</${name}>`)
    .join('');

/**
 * A site's RSS feed, which shows its newest `size` items and answers 304 to a tag that is current. Serve it with
 * `{ answer: feed.answer }` in the test kit, `fakeService(feed.answer)` or `startReceiver(feed.answerReceiver)`.
 */
export function createFakeFeed({ size = 10 } = {}) {
  const items = [];
  const statuses = [];

  function answerReceiver({ headers: sent }) {
    const entries = items.slice(0, size).map((item) => `<item>${toXml(item)}</item>`);
    const xml = `<rss version="2.0"><channel>${toXml({ title: 'News', link: 'https://news.test/' })}${entries.join('')}</channel></rss>`;
    const headers = { 'content-type': 'application/rss+xml', etag: `"${createHash('md5').update(xml).digest('hex')}"` };
    const status = sent['if-none-match'] === headers.etag ? 304 : 200;
    statuses.push(status);
    return { status, headers, body: new TextEncoder().encode(xml) };
  }

  return {
    statuses,
    answerReceiver,
    answer(call) {
      const { body, ...init } = answerReceiver(call);
      return new Response(init.status === 304 ? null : body, init);
    },
    /** Puts an item on top. Its fields are RSS's own: title, link, guid, pubDate, description. */
    publish: (item) => items.unshift(item),
  };
}

import { expect, test } from 'vitest';
import { runAction, TEST_URL } from '../_sdk/testing/kit.ts';
import { createTrigger } from '../_sdk/testing/trigger-kit.ts';
import { read } from './read.ts';
import { createFakeFeed } from './testing/fake.ts';
import { newItem } from './trigger.ts';

const url = `${TEST_URL}/blog/feed`;
const rss = (items) =>
  `<rss version="2.0" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:content="http://purl.org/rss/1.0/modules/content/"><channel><title>News</title>${items}</channel></rss>`;
const atom = (entries) =>
  `<feed xmlns="http://www.w3.org/2005/Atom"><title>News</title><author><name>Desk</name></author>${entries}</feed>`;

async function readBody(body, type = 'application/xml', input = {}) {
  const answer = () => new Response(body, { headers: { 'content-type': type } });
  return (await runAction(read, { url, ...input }, { answer })).output;
}

const HTML = '<h2>Fish</h2><p>&amp; <a href="/c">chips</a><img src="a.png"></p>';

test.each([
  [
    'RSS',
    rss(
      `<item><guid isPermaLink="false">007</guid><title>A &amp; B</title><link>/a?b=1&amp;c=2</link><dc:creator>Desk</dc:creator><category>Food</category><pubDate>Tue, 01 Jan 2030 10:00:00 +0100</pubDate><description>Short</description><content:encoded><![CDATA[${HTML}]]></content:encoded></item>`,
    ),
  ],
  [
    'Atom',
    atom(
      `<entry><id>007</id><title>A &amp; B</title><link rel="self" href="/x"/><link href="/a?b=1&amp;c=2"/><category term="Food"/><updated>2030-01-01T09:00:00Z</updated><summary>Short</summary><content type="html">${HTML.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</content></entry>`,
    ),
  ],
  [
    'RDF',
    `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://purl.org/rss/1.0/" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:content="http://purl.org/rss/1.0/modules/content/"><channel><title>News</title></channel><item rdf:about="007"><title>A &amp; B</title><link>/a?b=1&amp;c=2</link><dc:creator>Desk</dc:creator><dc:subject>Food</dc:subject><dc:date>2030-01-01T09:00:00Z</dc:date><description>Short</description><content:encoded><![CDATA[${HTML}]]></content:encoded></item></rdf:RDF>`,
  ],
  [
    'JSON',
    JSON.stringify({
      version: 'https://jsonfeed.org/version/1.1',
      title: 'News',
      authors: [{ name: 'Desk' }],
      items: [
        {
          id: '007',
          title: 'A & B',
          url: '/a?b=1&c=2',
          tags: ['Food'],
          date_published: '2030-01-01T09:00:00Z',
          summary: 'Short',
          content_html: HTML,
        },
      ],
    }),
  ],
])('%s gives the same item as the other formats', async (_, body) => {
  const { title, items } = await readBody(body);
  expect([title, items]).toEqual([
    'News',
    [
      {
        id: '007',
        title: 'A & B',
        link: `${TEST_URL}/a?b=1&c=2`,
        publishedAt: '2030-01-01T09:00:00.000Z',
        author: 'Desk',
        categories: ['Food'],
        summary: 'Short',
        content: HTML,
        text: 'Fish\n\n& chips',
        enclosure: null,
      },
    ],
  ]);
});

const german = (declared) =>
  `<?xml version="1.0" encoding="${declared}"?>\r\n${rss('<item><title>Grüße</title></item>')}`;

test.each([
  ['a byte-order mark and blank lines', `\uFEFF\n\n${german('utf-8')}\n<!-- cached -->`, 'text/html'],
  ['UTF-8 that its server calls Latin-1', german('utf-8'), 'text/xml; charset=iso-8859-1'],
  ['UTF-8 that calls itself UTF-16', german('utf-16'), 'text/xml'],
  ['Latin-1 that its server calls UTF-8', Buffer.from(german('iso-8859-1'), 'latin1'), 'text/xml; charset=utf-8'],
  ['Latin-1 that calls itself UTF-8', Buffer.from(german('utf-8'), 'latin1'), 'text/xml; charset=windows-1252'],
  ['UTF-16', Buffer.from(`\uFEFF${german('utf-16')}`, 'utf16le'), 'text/xml'],
  ["HTML's entities", rss('<item><title>Gr&uuml;&#223;e</title></item>'), 'text/xml'],
])('a feed with %s reads as a clean one', async (_, body, type) => {
  expect((await readBody(body, type)).items[0].title).toBe('Grüße');
});

test('items come newest first up to the limit, plain text stays as it is, and an empty feed is no error', async () => {
  const entry = (day) =>
    `<entry><id>${day}</id><updated>2030-01-0${day}T00:00:00Z</updated><summary>a &lt;b&gt;</summary><link rel="enclosure" href="e.mp3" type="audio/mpeg"/></entry>`;
  const { items, hasMore } = await readBody(atom([1, 3, 2].map(entry).join('')), 'text/xml', { limit: 2 });
  expect([items.map(({ id }) => id), hasMore]).toEqual([['3', '2'], true]);
  expect(items[0]).toMatchObject({ text: 'a <b>', enclosure: { url: `${TEST_URL}/blog/e.mp3`, type: 'audio/mpeg' } });
  expect(await readBody(rss(''))).toMatchObject({ items: [], count: 0 });
});

test.each([
  ['<!DOCTYPE html><link href="/rss?a=1&amp;b" type="application/rss+xml">', `Its feed is at ${TEST_URL}/rss?a=1&b`],
  [rss('<item><title>A</title></item><item><title>B</title></item>').slice(0, -30), 'breaks off'],
  ['{"error": "slow down"}', 'slow down'],
  ['', 'no RSS, Atom or JSON feed'],
  [Buffer.from(german('utf-8'), 'latin1'), 'not valid UTF-8'],
])('what is no whole feed fails with its reason', async (body, reason) => {
  await expect(readBody(body)).rejects.toThrow(reason);
});

test('the trigger starts each new item once, whatever its date, and asks only for a feed that has changed', async () => {
  const feed = createFakeFeed({ size: 4 });
  const trigger = createTrigger(newItem, { url }, { answer: feed.answer });
  const titles = async () => (await trigger.poll()).map(({ title }) => title);
  feed.publish({ title: 'old', link: '/home', pubDate: '2030-01-05T00:00:00Z' });
  expect([await titles(), await titles(), feed.statuses]).toEqual([[], [], [200, 304]]);
  feed.publish({ title: 'back-dated', guid: 'a', pubDate: '2020-01-01T00:00:00Z' });
  feed.publish({ title: 'with no id, link or date' });
  feed.publish({ title: 'with the same link', link: '/home' });
  expect(await titles()).toEqual(['back-dated', 'with no id, link or date', 'with the same link']);
  feed.publish({ title: 'the same link again', link: '/home' });
  expect(await trigger.poll()).toMatchObject([{ title: 'the same link again', feed: { title: 'News' } }]);
  expect((await trigger.test()).at(-1).title).toBe('the same link again');
});

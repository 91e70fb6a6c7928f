import { once } from 'node:events';
import { createServer } from 'node:http';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { inCharsetOf } from './body/encode-text.ts';
import { CookieJar } from './cookies.ts';
import { createHttp, headerText } from './index.ts';

// Exported code runs on Node's own fetch, so these go over a real socket.
let answer;
const server = createServer((request, response) => answer(request, response));
await once(server.listen(0, '127.0.0.1'), 'listening');
afterAll(() => server.close().closeAllConnections());
const url = `http://127.0.0.1:${server.address().port}`;
const http = createHttp({ fetch, signal: new AbortController().signal, limits: { valueBytes: 1000, valueDepth: 9 } });

test.each([
  ['deflate', deflateSync('text')],
  ['deflate', deflateRawSync('text')],
  ['X-Gzip', gzipSync('text')],
  ['deflate, gzip', gzipSync(deflateSync('text'))],
  ['gzip, identity', gzipSync('text')],
  ['utf-8', 'text'],
])('a body whose encoding is %s is unpacked once', async (encoding, bytes) => {
  answer = (_, response) => response.writeHead(200, { 'content-encoding': encoding }).end(bytes);
  expect(await new Response(http.stream(await http.send({ url }))).text()).toBe('text');
});

test('headers go and come in UTF-8, as they do on workerd, and Latin-1 is read too', async () => {
  answer = ({ headers }, response) => response.writeHead(204, { echo: headers.name, old: 'r\xe9sum\xe9' }).end();
  const { headers } = await http.send({ url, headers: { name: 'Marić 日本' } });
  expect(['echo', 'old'].map((name) => headerText(headers.get(name)))).toEqual(['Marić 日本', 'résumé']);
});

test.each([
  ['text/plain; charset=ISO-8859-1', 'cafe\u0301', '636166e9'],
  ['text/plain; charset="windows-1252"', '€', '80'],
  ['text/plain; charset=windows-1251', 'да', 'e4e0'],
  ['text/plain; charset=Shift_JIS', 'a日本', '6193fa967b'],
  ['text/plain; charset=utf-16', 'a', 'fffe6100'],
  ['text/plain; charset=utf-16be', 'é', '00e9'],
  ['text/plain; charset=made-up', 'a', '61'],
  ['text/plain; charset=utf8', 'é', 'c3a9'],
])('as %s, %j is the bytes %s', (type, text, hex) => {
  expect(Buffer.from(inCharsetOf(type, text)).toString('hex')).toBe(hex);
});

test("a form's escapes and an XML declaration follow the charset", () => {
  const form = inCharsetOf('application/x-www-form-urlencoded; charset=latin1', 'a=caf%C3%A9%26&b=ö&c=%E9');
  expect(form).toBe('a=caf%E9%26&b=%F6&c=%E9');
  const xml = '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>';
  expect(Buffer.from(inCharsetOf('text/xml', xml)).toString('latin1')).toBe(xml);
});

test.each([
  ['iso-8859-1', '€'],
  ['us-ascii', 'é'],
  ['shift_jis', '😀'],
  ['made-up', 'é'],
])('the charset %s refuses %s', (charset, text) => {
  expect(() => inCharsetOf(`text/plain; charset=${charset}`, text)).toThrow(charset);
});

test.each([
  ['a=1', 'https://login.shop.test/auth/next', 'own=0; a=1'],
  ['a=1', 'https://login.shop.test/authors', 'own=0'],
  ['a=1; Path=/', 'https://www.shop.test/', 'own=0'],
  ['a=1; Path=/', 'https://login.shop.test:8443/', 'own=0'],
  ['a=1; Path=/; Domain=.shop.test', 'https://www.shop.test/', 'own=0; a=1'],
  ['a=1; Path=/; Domain=other.test', 'https://other.test/', 'own=0'],
  ['a=1; Path=/; Domain=test', 'https://other.test/', 'own=0'],
  ['a=1; Path=/; Secure', 'http://login.shop.test/', 'own=0'],
  ['own=a=b; Path=/; Expires=Fri, 01 Jan 2100 00:00:00 GMT', 'https://login.shop.test/', 'own=a=b'],
  ['own=; Path=/; Max-Age=0', 'https://login.shop.test/', null],
])('after the cookie %j, a request to %s has %j', (line, next, sent) => {
  const jar = new CookieJar();
  jar.add([line], new URL('https://login.shop.test/auth/start'));
  const headers = new Headers({ cookie: 'own=0' });
  jar.addTo({ url: new URL(next), headers });
  expect(headers.get('cookie')).toBe(sent);
});

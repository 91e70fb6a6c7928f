import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { outputOf, run } from '../../worker/testing/app.ts';
import { node, quickRetry, workflow } from '../../worker/testing/documents.ts';
import { fakeService } from '../../worker/testing/service.ts';

const request = (config) => workflow({ a: node('http/request', config) }, 'start -> a', { output: '{{ steps.a }}' });

test('a GET has a query and headers, and no idempotency key', async () => {
  const service = fakeService(() => new Response('plain', { headers: { 'x-total': '3' } }));
  const output = await outputOf(
    request({
      url: `${service.url}/s?a=1`,
      query: { b: ['x y', 2], c: null },
      headers: { 'X-Page': '{{ trigger.n }}' },
    }),
    { n: 2 },
  );
  expect(output).toMatchObject({ status: 200, body: 'plain', headers: { 'x-total': '3' } });
  expect(service.calls[0].url.search).toBe('?a=1&b=x%20y&b=2');
  expect(service.calls[0].headers).toEqual({ 'user-agent': 'Runnel', 'x-page': '2' });
});

test.each([
  [{ body: { note: '{{ trigger.text }}' } }, 'application/json', '{"note":"a \\"b\\" <c>&"}'],
  [{ body: '{"note": "{{ trigger.text }}"}' }, 'application/json', '{"note": "a \\"b\\" <c>&"}'],
  [
    { body: '<p>{{ trigger.text }}</p>', headers: { 'Content-Type': 'text/html' } },
    'text/html',
    '<p>a &quot;b&quot; &lt;c&gt;&amp;</p>',
  ],
  [{ body: '{{ trigger.text }}' }, 'text/plain; charset=utf-8', 'a "b" <c>&'],
])('the body %j is sent as its type needs', async (config, type, text) => {
  const service = fakeService();
  await outputOf(request({ url: service.url, method: 'POST', ...config }), { text: 'a "b" <c>&' });
  expect(service.calls).toMatchObject([{ text, headers: { 'content-type': type } }]);
});

test('a value cannot add a header', async () => {
  const service = fakeService();
  const { error } = await run(request({ url: service.url, headers: { 'x-name': '{{ trigger }}' } }), 'a\r\nx-admin: 1');
  expect([error.message, service.calls]).toEqual([expect.stringMatching(/"x-name" cannot hold a line break/), []]);
});

const failureOf = async (config, input) => (await run(request(config), input)).error?.message;
const answering = (body, type, init) =>
  fakeService(
    () => new Response(body, { ...init, headers: { ...(type && { 'content-type': type }), ...init?.headers } }),
  ).url;
const utf8 = (text) => new TextEncoder().encode(text);
const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const utf16 = (text) =>
  new Uint8Array(Uint16Array.from(`\ufeff${text}`, (character) => character.charCodeAt(0)).buffer);
const PICTURE = Uint8Array.from({ length: 70_000 }, (_, index) => (index * 7) % 256);

test.each([
  [
    { bodyType: 'form', body: { a: '{{ trigger }}', b: [1, 2] } },
    'application/x-www-form-urlencoded',
    'a=x%26y%3D%22&b=1&b=2',
  ],
  [{ bodyType: 'form', body: 'a={{ trigger }}' }, 'application/x-www-form-urlencoded', 'a=x%26y%3D%22'],
  [{ bodyType: 'json', body: '{{ trigger }}' }, 'application/json', '"x&y=\\""'],
  [{ bodyType: 'json', body: '[{{ trigger }}]' }, 'application/json', '["x&y=\\""]'],
  [{ bodyType: 'raw', body: 'a;{{ trigger }}', headers: { 'content-type': 'text/csv' } }, 'text/csv', 'a;x&y="'],
])('the body type of %j is followed', async (config, type, text) => {
  const service = fakeService();
  await outputOf(request({ url: service.url, method: 'PUT', ...config }), 'x&y="');
  expect(service.calls).toMatchObject([{ text, headers: { 'content-type': type } }]);
});

test.each([
  [{ bodyType: 'json', body: '{a: 1}' }, /not valid JSON/],
  [{ bodyType: 'file', body: 'text' }, /not a file/],
  [{ bodyType: 'multipart', body: [1] }, /an object of fields/],
  [
    { bodyType: 'multipart', body: { f: { fileId: `kept-${'x'.repeat(24)}`, name: 'gone.txt', type: '', size: 1 } } },
    /"gone.txt" does not exist/,
  ],
])('the body %j is refused before anything is sent', async (config, message) => {
  const service = fakeService();
  expect(await failureOf({ url: service.url, method: 'POST', ...config })).toMatch(message);
  expect(service.calls).toEqual([]);
});

test('a download becomes a file, which goes on whole or in a multipart form, through a redirect too', async () => {
  const disposition = `attachment; filename="x.png"; filename*=UTF-8''caf%C3%A9%22.png`;
  const source = answering(PICTURE, 'image/png', { headers: { 'content-disposition': disposition } });
  const target = fakeService(({ url }) =>
    url.pathname === '/old' ? Response.redirect(`${url.origin}/form`, 307) : {},
  );
  const nodes = {
    get: node('http/request', { url: source }),
    whole: node('http/request', { url: target.url, method: 'PUT', body: '{{ steps.get.body }}' }),
    form: node('http/request', {
      url: `${target.url}/old`,
      method: 'POST',
      bodyType: 'multipart',
      body: { note: 'é\r\n--', tag: [1, 2], picture: '{{ steps.get.body }}' },
    }),
  };
  const file = await outputOf(workflow(nodes, 'start -> get -> whole -> form', { output: '{{ steps.get.body }}' }));
  expect(file).toMatchObject({ name: 'café".png', type: 'image/png', size: PICTURE.length });

  const [whole, , { bytes, headers }] = target.calls;
  expect([whole.headers['content-type'], whole.bytes.join()]).toEqual(['image/png', PICTURE.join()]);
  expect(Number(headers['content-length'])).toBe(bytes.length);
  const form = await new Response(bytes, { headers }).formData();
  expect([form.get('note'), form.getAll('tag'), form.get('picture').type]).toEqual([
    'é\r\n--',
    ['1', '2'],
    'image/png',
  ]);
  expect((await form.get('picture').bytes()).join()).toBe(PICTURE.join());
});

test.each([
  ['JSON with a byte-order mark', utf8('\ufeff{"a":"é"}\r\n'), 'application/json', {}, { a: 'é' }],
  ['JSON in UTF-16', utf16('{"a":"é"}'), 'application/problem+json; charset=utf-8', {}, { a: 'é' }],
  ['JSON with a long id', utf8('[9007199254740993]'), 'Application/JSON', {}, ['9007199254740993']],
  ['a long whole number with a point', utf8('[9007199254740993.0]'), 'application/json', {}, ['9007199254740993.0']],
  ['JSON of no type', utf8('{"a":1}'), undefined, {}, { a: 1 }],
  ['JSON called text', utf8('{"a":1}'), 'text/plain', { responseType: 'json' }, { a: 1 }],
  ['JSON wanted as text', utf8('{"a":1'), 'application/json', { responseType: 'text' }, '{"a":1'],
  ['blank JSON', utf8('\n'), 'application/json', {}, null],
  ['a declared code page', latin1('caf\xe9 \x80'), 'text/plain; charset="ISO-8859-1"', {}, 'café €'],
  ['Shift JIS', latin1('\x93\xfa\x96\x7b'), 'text/csv;charset=Shift_JIS', {}, '日本'],
  ['a charset that the step names', latin1('caf\xe9'), 'text/plain; charset=utf-8', { charset: 'latin1' }, 'café'],
  [
    'a meta tag',
    latin1('<html><meta charset="windows-1252">\xe9'),
    'text/html',
    {},
    '<html><meta charset="windows-1252">é',
  ],
  [
    'an XML declaration',
    latin1('<?xml version="1.0" encoding="latin1"?>\xe9'),
    'text/xml',
    {},
    expect.stringMatching(/>é$/),
  ],
  ['bytes of no type', PICTURE, undefined, {}, expect.objectContaining({ size: PICTURE.length })],
  ['text wanted as a file', utf8('abc'), 'text/csv', { responseType: 'file' }, expect.objectContaining({ size: 3 })],
])('%s is read', async (_, bytes, type, config, expected) => {
  expect((await outputOf(request({ url: answering(bytes, type), ...config }))).body).toEqual(expected);
});

test.each([
  ['an undeclared code page', latin1('caf\xe9'), 'text/plain', /not valid UTF-8\. Set "charset"/],
  ['broken JSON', utf8('{"a":'), 'application/json', /JSON is not valid.*"responseType" to text/],
  [
    'too much text',
    new Uint8Array(10 * 2 ** 20 + 1).fill(97),
    'text/plain',
    /limit of 10 MB\. Set "responseType" to file/,
  ],
])('%s fails with the way out', async (_, bytes, type, message) => {
  expect(await failureOf({ url: answering(bytes, type) })).toMatch(message);
});

test('a download that breaks off is tried again', async () => {
  const broken = () => new ReadableStream({ pull: (controller) => controller.error(new Error('reset')) });
  const service = fakeService(
    (_, count) => new Response(count === 1 ? broken() : PICTURE, { headers: { 'content-type': 'image/png' } }),
  );
  const document = workflow({ a: node('http/request', { url: service.url }, quickRetry(2)) }, 'start -> a');
  expect((await outputOf(document)).a.body.size).toBe(PICTURE.length);
});

test('an accepted status is an output, whatever its body, and any other still fails', async () => {
  const gateway = answering('<h1>Bad gateway</h1>', 'application/json', { status: 502 });
  expect(await outputOf(request({ url: gateway, acceptStatuses: [404, '5xx'] }))).toMatchObject({
    status: 502,
    body: '<h1>Bad gateway</h1>',
  });
  expect(await failureOf({ url: answering('no', 'text/plain', { status: 403 }), acceptStatuses: '404, 5xx' })).toMatch(
    /answered 403: no/,
  );
});

test.each([
  [303, 'PUT', 'GET', ''],
  [302, 'POST', 'GET', ''],
  [301, 'PUT', 'PUT', 'data'],
  [308, 'POST', 'POST', 'data'],
])('a %i turns a %s into a %s', async (status, method, next, text) => {
  const service = fakeService((_, count) =>
    count === 1 ? new Response(null, { status, headers: { location: 'b' } }) : {},
  );
  await outputOf(request({ url: `${service.url}/x/a`, method, body: 'data' }));
  expect(service.calls[1]).toMatchObject({ method: next, text, url: { pathname: '/x/b' } });
});

test('redirects end, and can be left unfollowed', async () => {
  const service = fakeService(({ url }) => Response.redirect(url.href, 302));
  expect(await outputOf(request({ url: service.url, followRedirects: false }))).toMatchObject({
    status: 302,
    headers: { location: `${service.url}/` },
  });
  expect(await failureOf({ url: service.url })).toMatch(/redirected more than 10 times/);
});

test('a user and password in the URL are sent as basic auth', async () => {
  const service = fakeService();
  await outputOf(request({ url: service.url.replace('//', '//ann:p%40ss@') }));
  expect(service.calls[0].headers.authorization).toBe(`Basic ${btoa('ann:p@ss')}`);
});

test('no compression is asked for that cannot be undone, and one that comes anyway is named', async () => {
  const headers = { 'content-type': 'text/plain', 'content-encoding': 'zstd' };
  const service = fakeService(() => new Response(PICTURE, { headers }));
  expect(await failureOf({ url: service.url, headers: { 'Accept-Encoding': 'gzip, zstd' } })).toMatch(
    /compressed with zstd/,
  );
  expect(service.calls[0].headers).not.toHaveProperty('accept-encoding');
});

test('a null id sends no request', async () => {
  const service = fakeService();
  const failure = await failureOf({ method: 'DELETE', url: `${service.url}/users/{{ trigger.id }}` }, { id: null });
  expect([failure, service.calls]).toEqual([expect.stringMatching(/users.{{ … }} is null or empty/), []]);
});

test('a DELETE whose only parameter is a blank id is not sent, and other blanks are', async () => {
  const service = fakeService();
  const remove = (rest, query) => failureOf({ method: 'DELETE', url: service.url + rest, query }, { id: null });
  for (const failure of [
    await remove('?id={{ trigger.id }}'),
    await remove('', { userId: '{{ trigger.id }}' }),
    await remove('', { ids: [] }),
  ])
    expect(failure).toMatch('could remove everything');
  await remove('/7', { force: null });
  await remove('', { id: 7, team_id: null });
  expect(service.calls.map(({ url }) => url.pathname + url.search)).toEqual(['/7', '/?id=7']);
});

test("a redirect's cookies go on to their own host alone, and the output has each cookie apart", async () => {
  const dated = 'b=2; Expires=Fri, 01 Jan 2100 00:00:00 GMT';
  const redirect = (location, ...cookies) =>
    new Response(null, {
      status: 302,
      headers: [['location', location], ...cookies.map((line) => ['set-cookie', line])],
    });
  const other = fakeService(() => redirect(`${home.url}/end`, 'c=3'));
  const home = fakeService((_, count) => [redirect('/next', 'a=1', dated), redirect(other.url), {}][count - 1]);
  const output = await outputOf(request({ url: home.url }));
  expect([...home.calls, ...other.calls].map(({ headers }) => headers.cookie)).toEqual([
    undefined,
    'a=1; b=2',
    'a=1; b=2',
    undefined,
  ]);
  expect(output).toMatchObject({ cookies: { a: '1', b: '2', c: '3' }, setCookies: ['a=1', dated, 'c=3'] });
});

test('a deflated download is unpacked, and one that cannot be is refused', async () => {
  const packed = (bytes, encoding) => answering(bytes, 'image/png', { headers: { 'content-encoding': encoding } });
  expect((await outputOf(request({ url: packed(deflateSync(PICTURE), 'deflate') }))).body.size).toBe(PICTURE.length);
  expect(await failureOf({ url: packed(deflateSync(PICTURE).subarray(0, 200), 'deflate') })).toMatch(
    'not valid deflate',
  );
  expect(await failureOf({ url: packed(PICTURE, 'zstd') })).toMatch('compressed with zstd');
});

test('a body is sent in the charset that its header names, or not at all', async () => {
  const service = fakeService();
  const headers = { 'Content-Type': 'text/plain; charset=ISO-8859-1' };
  const config = { url: service.url, method: 'POST', headers, body: '{{ trigger }}' };
  await outputOf(request(config), 'café');
  expect(await failureOf(config, 'łódź')).toMatch('"ł" cannot be written in the charset ISO-8859-1');
  expect(service.calls.map(({ bytes }) => bytes)).toEqual([latin1('café')]);
});

test.each([
  ["attachment; filename*=ISO-8859-1''r%E9sum%E9.pdf", '/x', 'résumé.pdf'],
  ["attachment; filename=a.pdf; filename*=Shift_JIS'ja'%93%FA%96%7B.pdf", '/x', '日本.pdf'],
  ['attachment; filename="r%C3%A9sum%C3%A9.pdf"', '/x', 'résumé.pdf'],
  ['attachment; filename="50%25.pdf"', '/x', '50%25.pdf'],
  ['attachment; filename="r\ufffdsum\ufffd.pdf"', '/r%C3%A9sum%C3%A9.pdf', 'résumé.pdf'],
  ['inline', '/r%E9sum%E9.pdf', 'résumé.pdf'],
])('a download with %j from %s is called %s', async (disposition, path, name) => {
  const url = answering('%PDF', 'application/pdf', { headers: { 'content-disposition': disposition } });
  expect((await outputOf(request({ url: url + path }))).body.name).toBe(name);
});

test("a service's own record of a file is sent on as JSON", async () => {
  const service = fakeService();
  const record = { fileId: crypto.randomUUID(), name: 'plan.pdf', type: 'application/pdf', size: 10 };
  await outputOf(request({ url: service.url, method: 'POST', body: '{{ trigger }}' }), record);
  expect(service.calls[0].json).toEqual(record);
});

test.each([
  ['json', 'a={"b":1,"c":[{"d":"&"}],"e":null}&tags[]=x&tags[]=y'],
  ['brackets', 'a[b]=1&a[c][0][d]=&&tags[]=x&tags[]=y'],
])('with nested fields as %s, a form and a query are %s', async (nestedFields, expected) => {
  const service = fakeService();
  const fields = { a: { b: 1, c: [{ d: '&' }], e: null }, 'tags[]': ['x', 'y'] };
  await outputOf(
    request({ url: service.url, method: 'POST', query: fields, body: fields, bodyType: 'form', nestedFields }),
  );
  const [{ text, url }] = service.calls;
  expect([text, url.search.slice(1)].map(decodeURIComponent)).toEqual([expected, expected]);
});

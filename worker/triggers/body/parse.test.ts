import { Buffer } from 'node:buffer';
import { createHash } from 'node:crypto';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { publish } from '../../testing/app.ts';
import { limits } from '../../workflow/limits.ts';
import { bytesOfFile, deliver, echo, JSON_TYPE } from '../testing/hooks.ts';
import { fileNameOf, parseMultipart } from './multipart.ts';

const FORM = 'application/x-www-form-urlencoded';
const XML = 'application/xml';
const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

let id: string;
beforeAll(async () => {
  id = await publish(echo());
});

// As bytes, so that fetch adds no Content-Type of its own.
const sendAs = (type, body, headers) =>
  deliver(id, Buffer.from(body), { ...(type && { 'content-type': type }), ...headers });

test.each([
  ['JSON with a mark', 'application/json', '\ufeff{"a":"é"}', { a: 'é' }],
  ['JSON in UTF-16', 'application/json', utf16('\ufeff{"a":"é"}'), { a: 'é' }],
  ['+json with a huge integer', 'application/vnd.api+json', '[9007199254740993]', ['9007199254740993']],
  ["JSON under curl's default type", FORM, '{"a":"x=1&y+2"}\n', { a: 'x=1&y+2' }],
  ["XML under curl's default type", FORM, '<a>1</a>', { a: '1' }],
  ['JSON with no type', '', ' [1]', [1]],
  ['text with no type', '', '[warn] disk', '[warn] disk'],
  [
    'a form',
    FORM,
    't=a&t=b&q=x+y%2B%C3%A9&e=&p=100%&k=a=b\r\n',
    { t: ['a', 'b'], q: 'x y+é', e: '', p: '100%', k: 'a=b' },
  ],
  ['a form in its charset', `${FORM}; charset=windows-1252`, 'a=%E9%80', { a: 'é€' }],
  ['a form that opens with a bracket', FORM, '[a]=1', { '[a]': '1' }],
  ['text in its charset', 'text/plain; charset="ISO-8859-15"', latin1('caf\xe9 \xa4'), 'café €'],
  ['text that looks like JSON', 'text/plain', '{"a":1}', '{"a":1}'],
  ['nothing', 'application/json', '', null],
  ['only space', 'application/json', ' \n', null],
  [
    'XML',
    'application/soap+xml',
    '<?xml version="1.0"?>\n<!-- c --><s:o n="1&amp;&#233;">\n <i>007</i>\n <i k="v"> a &amp;lt; &#x1F600; </i><e/><c><![CDATA[ &amp;<b> ]]></c></s:o>',
    { 's:o': { '@n': '1&é', i: ['007', { '@k': 'v', '#text': 'a &lt; 😀' }], e: '', c: ' &amp;<b> ' } },
  ],
  [
    'XML in its declared encoding',
    'text/xml',
    latin1('<?xml version="1.0" encoding="ISO-8859-1"?><a>\xe9</a>'),
    { a: 'é' },
  ],
  ['XML that wrongly claims UTF-16', XML, '<?xml version="1.0" encoding="utf-16"?><a>é</a>', { a: 'é' }],
  ['XML with a document type', XML, '<!DOCTYPE a SYSTEM "a.dtd"><a>1</a>', { a: '1' }],
])('reads %s', async (_, type, body, expected) => {
  const { status, json } = await sendAs(type, body);
  expect({ status, body: json.body, error: json.error }).toEqual({ status: 200, body: expected });
});

test.each([
  ['application/json', '{"__proto__":{"a":"1"},"constructor":"2"}', '{"__proto__":{"a":"1"},"constructor":"2"}'],
  [FORM, '__proto__=1&constructor=2', '{"__proto__":"1","constructor":"2"}'],
  [
    XML,
    '<constructor toString="1"><__proto__><a/></__proto__></constructor>',
    '{"constructor":{"@toString":"1","__proto__":{"a":""}}}',
  ],
])("keys named like an object's own are plain data in %s", async (type, body, expected) => {
  expect((await sendAs(type, body)).text).toContain(`"body":${expected}`);
});

test.each([
  ['broken JSON', 'application/json', '{"a":', /JSON is not valid/],
  ["broken JSON under curl's default type", FORM, '{"a":', /JSON is not valid/],
  ["lines of text under curl's default type", FORM, '// note\n{"a":1}', /Set its Content-Type/],
  ['deep JSON', '', '['.repeat(200) + ']'.repeat(200), /100 levels/],
  ['text in an unnamed code page', 'text/plain', latin1('caf\xe9'), /charset/],
  ['a form in an unnamed code page', FORM, 'name=caf%E9', /"name" is not valid UTF-8/],
  ['an unknown charset', 'text/plain; charset=klingon', 'a', /klingon/],
  ['broken XML', XML, '<a>\n<b></a>', /line 2/],
  ['XML that defines entities', XML, '<!DOCTYPE a [<!ENTITY e "x"><!ENTITY f "&e;&e;">]><a>&f;</a>', /own entities/],
  ['an unknown entity', XML, '<a>&nbsp;</a>', /&nbsp;/],
  ['deep XML', XML, '<a>'.repeat(200) + '</a>'.repeat(200), /100 levels/],
  ['multipart with no boundary', 'multipart/form-data', 'a', /boundary/],
  [
    'multipart cut short',
    'multipart/form-data; boundary=b',
    '--b\r\nContent-Disposition: form-data; name=a\r\n\r\n1',
    /ends before/,
  ],
])('refuses %s, and says why', async (_, type, body, reason) => {
  const { status, json } = await sendAs(type, body);
  expect([status, json.error?.message]).toEqual([400, expect.stringMatching(reason)]);
});

test('compressed bodies are unpacked, up to the limit', async () => {
  const packed = (encoding, bytes) => deliver(id, bytes, { ...JSON_TYPE, 'content-encoding': encoding });
  for (const [encoding, pack] of [
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['br', brotliCompressSync],
  ]) {
    expect((await packed(encoding, pack('{"a":1}'))).json.body).toEqual({ a: 1 });
  }
  expect((await packed('gzip', gzipSync(Buffer.alloc(limits.valueBytes + 1)))).status).toBe(413);
  expect((await packed('gzip', '{}')).json.error.message).toMatch(/not valid gzip/);
  expect((await packed('lzw', '{}')).json.error.message).toMatch(/"lzw" is not supported/);
});

test('a body of unknown length is refused once it passes the limit', async () => {
  const { status } = await deliver(
    id,
    new Blob([new Uint8Array(limits.valueBytes + 1)]).stream().pipeThrough(new TransformStream()),
  );
  expect(status).toBe(413);
});

test('binary becomes a file, with or without a type', async () => {
  const bytes = Uint8Array.of(0x89, 0x50, 0, 0xff);
  const named = await sendAs('image/png', bytes, {
    'content-disposition': "attachment; filename*=UTF-8''caf%C3%A9+1.png",
  });
  expect(named.json.body).toMatchObject({ name: 'café+1.png', type: 'image/png', size: 4 });
  for (const { json } of [named, await sendAs('', bytes)]) expect(await bytesOfFile(json.body)).toEqual(bytes);
});

test('multipart fields become text, and files go to R2 even when they are larger than a value may be', async () => {
  const large = Buffer.alloc(limits.valueBytes + 1, '\r\n--almost');
  const form = new FormData();
  for (const tag of ['é', '']) form.append('tag', tag);
  form.append('upload', new File([large], 'Übersicht "1".bin', { type: 'application/x-data' }));
  form.append('empty', new File([], 'empty.txt'));
  const { json } = await deliver(id, form, {});
  expect(json.body).toMatchObject({
    tag: ['é', ''],
    upload: { name: 'Übersicht "1".bin', type: 'application/x-data', size: large.length },
    empty: { name: 'empty.txt', size: 0 },
  });
  expect(sha256(await bytesOfFile(json.body.upload))).toBe(sha256(large));
});

test.each(['\r\n', '\n'])('multipart with %j for line ends reads the same wherever its chunks end', async (lineEnd) => {
  const part = (head, content) => ['--b-b', `Content-Disposition: form-data; ${head}`, '', content];
  const lines = [
    'preamble',
    ...part('name="a"', `x${lineEnd}--b-`),
    ...part(`name=b${lineEnd}content-type: text/plain; charset=latin1`, '\xe9'),
    ...part('name="unchosen"; filename=""', ''),
    ...part('filename="C:\\dir\\n; name=x.txt"; name="f"', '--'),
    '--b-b--',
  ];
  const bytes = latin1(lines.join(lineEnd));
  const createFile = async (content, { name }) => ({ name, text: await new Response(content).text() });
  for (let size = 1; size <= 40; size++) {
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
      bytes.subarray(index * size, (index + 1) * size),
    );
    expect(await parseMultipart(chunks.values(), 'multipart/form-data; boundary="b-b"', createFile)).toEqual({
      a: `x${lineEnd}--b-`,
      b: 'é',
      f: { name: 'n; name=x.txt', text: '--' },
    });
  }
});

test("an upload's name is read in the charset that it names", () => {
  expect(fileNameOf("form-data; name=f; filename*=ISO-8859-1''r%E9sum%E9.pdf")).toBe('résumé.pdf');
});

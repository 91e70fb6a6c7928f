import { Buffer } from 'node:buffer';
import * as fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { connect, outputOf } from '../../testing/app.ts';
import { node, workflow } from '../../testing/documents.ts';
import { actions } from '../registry/catalogue.ts';
import { maskedFiles } from './masked-files.ts';
import { Masker } from './masker.ts';

const SECRET = 'k/é "<a&b>+?9';

function masking(...secrets) {
  const masker = new Masker();
  masker.add(secrets);
  return masker;
}

test.each([
  SECRET,
  JSON.stringify(SECRET).slice(1, -1),
  'k\\/\\u00e9 \\"\\u003Ca\\u0026b\\u003e+?9',
  encodeURIComponent(SECRET),
  encodeURIComponent(SECRET).toLowerCase(),
  encodeURIComponent(encodeURIComponent(SECRET)),
  String(new URLSearchParams({ '': SECRET })).slice(1),
  'k&#x2F;é &quot;&lt;a&amp;b&gt;&#43;?9',
  Buffer.from(SECRET).toString('latin1'),
  Buffer.from(SECRET).toString('base64url'),
])('the spelling %s is masked', (spelling) => {
  expect(masking(SECRET).text(`(${spelling})`)).toBe('([secret])');
});

test.each(['', 'k=', 'Bearer '])('a secret after %j is masked inside the base64 of both', (before) => {
  for (const encoding of ['base64', 'base64url'])
    expect(masking(SECRET).text(Buffer.from(`${before}${SECRET}; x`).toString(encoding))).toMatch(
      /^.{0,10}\[secret\].{0,8}$/,
    );
});

test('keys, numbers and values with a JSON form of their own are masked', () => {
  const value = { 12345678: [12345678, 5], link: new URL('https://a.test/12345678') };
  expect(masking('12345678').value(value)).toEqual({ '[secret]': ['[secret]', 5], link: 'https://a.test/[secret]' });
});

test('a short password leaves longer words alone', () => {
  expect(masking('test').text('the latest u:test@host a%20test')).toBe('the latest u:[secret]@host a%20[secret]');
});

const stored = (masker, content, type) =>
  maskedFiles({ create: (given) => new Response(given).bytes() }, masker).create(content, { name: 'f', type });

test('a file is masked however it is cut into chunks', async () => {
  const masker = masking(SECRET, 'test');
  const piece = fc.constantFrom(SECRET, encodeURIComponent(SECRET), 'test', 'la', ' ', 'ü'.repeat(150));
  const check = async (pieces, size) => {
    const bytes = Buffer.from(pieces.join(''));
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
      bytes.subarray(index * size, (index + 1) * size),
    );
    const masked = await stored(masker, ReadableStream.from(chunks), 'text/plain');
    expect(Buffer.from(masked).toString()).toBe(masker.text(pieces.join('')));
  };
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { minLength: 10, maxLength: 30 }), fc.integer({ min: 5, max: 500 }), check),
    { numRuns: 40 },
  );
});

test('a binary file is left whole', async () => {
  const bytes = Buffer.from('\0\x01 test ');
  expect([...(await stored(masking('test'), bytes, 'application/octet-stream'))]).toEqual([...bytes]);
});

test('saved progress is masked before it is stored', async () => {
  const found = [];
  vi.spyOn(actions.get('http/request'), 'run').mockImplementation(async (_, context) => {
    if (context.connection?.token !== 'canary-progress') throw new Error('Left over from another test');
    found.push(context.progress);
    return context.progress ? {} : context.resumeAfter(1, { next: `/jobs/1?key=${context.connection.token}` });
  });
  const connection = await connect('http-bearer', { baseUrl: 'https://a.test', token: 'canary-progress' });
  await outputOf(workflow({ a: node('http/request', { url: 'jobs' }, { connection }) }, 'start -> a'));
  expect(found).toEqual([undefined, { next: '/jobs/1?key=[secret]' }]);
});

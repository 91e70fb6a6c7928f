import { expect, test } from 'vitest';
import { evaluate } from '../../export/runtime/values.ts';
import { runScript } from './sandbox.ts';

// Each function is called here, as exported code would call it, and from its source in the sandbox.

const inSandbox = (script, argument) => runScript({ source: `(${script})`, argument, spend() {} });
const inBoth = (script) => [inSandbox(script), evaluate(script)];

test.each([
  [
    () => ({ error: Object.assign(new RangeError('no stock', { cause: new Error('gone') }), { code: 7 }) }),
    { error: { name: 'RangeError', message: 'no stock', code: 7, cause: { name: 'Error', message: 'gone' } } },
  ],
  [
    async () => (await Promise.allSettled([Promise.reject(new Error('no'))]))[0].reason,
    { name: 'Error', message: 'no' },
  ],
  [
    () => [new Map([['a', 1]]).keys(), 'a1'.matchAll(/\d/g), new Uint8Array([1, 2]), /a/g],
    [['a'], [['1']], [1, 2], '/a/g'],
  ],
  [
    () => [new URL('HTTP://Example.com:80/a/../é?q=a b'), new URLSearchParams({ a: 'b c&', n: 1 })],
    ['http://example.com/%C3%A9?q=a%20b', 'a=b+c%26&n=1'],
  ],
  [
    () => {
      const url = new URL('../c?a=1&b=2&a=3#top', 'https://ada@example.com:8443/a/b/');
      const query = url.searchParams;
      query.set('a', 'é');
      query.append('0', 'x');
      query.delete('b');
      query.sort();
      const before = url.href;
      url.search = 'z=1&z=2';
      url.hostname = 'example.org';
      return [
        before,
        url.origin,
        url.pathname,
        query.getAll('z'),
        query.has('z', '3'),
        query.get('a'),
        query.size,
        Object.fromEntries(query),
      ];
    },
    [
      'https://ada@example.com:8443/a/c?0=x&a=%C3%A9#top',
      'https://example.org:8443',
      '/a/c',
      ['1', '2'],
      false,
      null,
      2,
      { z: '2' },
    ],
  ],
  [() => [URL.canParse('example.com'), URL.parse('/a'), URL.canParse('/a', 'http://b')], [false, null, true]],
  [() => [btoa('é\0'), atob(' 6QA ')], ['6QA=', 'é\0']],
  [
    () => [new TextEncoder().encode('é\0😀'), new TextDecoder().decode(new TextEncoder().encode('aé\0😀').subarray(1))],
    [[195, 169, 0, 240, 159, 152, 128], 'é\0😀'],
  ],
  [() => new TextDecoder('windows-1251').decode(new Uint8Array([204, 238]).buffer), 'Мо'],
  [
    () => {
      const decoder = new TextDecoder();
      return [
        decoder.decode(Uint8Array.of(97, 195), { stream: true }),
        decoder.decode(Uint8Array.of(169)),
        decoder.decode(Uint8Array.of(98)),
      ];
    },
    ['a', 'é', 'b'],
  ],
  [
    () => {
      const original = {
        at: new Date(0),
        map: new Map([['a', [1]]]),
        bytes: Uint8Array.of(1),
        odd: JSON.parse('{"__proto__":1}'),
      };
      original.self = original;
      const { self, ...copy } = structuredClone(original);
      original.map.get('a').push(2);
      original.bytes[0] = 2;
      return [self.self === self, self === original, copy.at.getTime(), copy.map, copy.bytes, Object.keys(copy.odd)];
    },
    [true, false, 0, { a: [1] }, [1], ['__proto__']],
  ],
])('script %# gives the same in the sandbox and in exported code', async (script, expected) => {
  expect(await Promise.all(inBoth(script))).toEqual([expected, expected]);
});

test.each([
  [() => [1].map(async (n) => n), /has a promise at "0". Await it/],
  [() => ({ due: new Date('31/31/2030') }), /has an invalid date at "due"/],
  [() => new ArrayBuffer(1), /is an object of the kind ArrayBuffer/],
  [() => new Map([[{}, 1]]), /keys are objects/],
  [() => new URL('example.com'), /Invalid URL/],
  [() => btoa('😀'), /btoa/],
  [() => new TextDecoder('utf-8', { fatal: true }).decode(Uint8Array.of(255)), /decode/],
  [() => structuredClone({ call() {} }), /cloned/],
])('script %# is refused by both', async (script, message) => {
  for (const { reason } of await Promise.allSettled(inBoth(script))) expect(reason?.message).toMatch(message);
});

const rowsOf = (fields) => Array.from({ length: 9000 }, (_, id) => ({ id, ...fields(id) }));
const wide = (id) => Object.fromEntries(Array.from({ length: 40 }, (_, column) => [`column_${column}`, `value ${id}`]));

test.each([
  ['one long text', rowsOf((id) => ({ text: String(id).padEnd(1000, 'x') }))],
  ['text beyond Latin-1', rowsOf((id) => ({ text: `€${id}`.padEnd(1000, 'x') }))],
  ['40 fields', rowsOf(wide)],
])('9,000 rows of 1 KB with %s can be mapped', async (_, rows) => {
  const script = ({ body }) => ({ rows: body.rows.map((row) => ({ ...row, seen: true })) });
  expect(
    JSON.stringify(await inSandbox(script, { body: { rows } })) === JSON.stringify(script({ body: { rows } })),
  ).toBe(true);
});

test('rows that do not fit are refused, and never cut short', async () => {
  const rows = Array.from({ length: 1_000_000 }, () => ({ a: 'b' }));
  await expect(inSandbox((input) => input.length, rows)).rejects.toThrow(/32 MB of memory/);
});

test('a large object crosses whole, and a result that is far too large is refused', async () => {
  const byId = Object.fromEntries([
    ['__proto__', [[]]],
    ...rowsOf(() => ({ text: 'x'.repeat(300) })).map((row) => [`k${row.id}`, row]),
  ]);
  expect(
    JSON.stringify(await inSandbox((input) => ({ ...input, gone: undefined }), byId)) === JSON.stringify(byId),
  ).toBe(true);
  await expect(inSandbox((input) => Array(70_000).fill(input.k0.text), byId)).rejects.toThrow(
    /over the limit of 10 MB/,
  );
});

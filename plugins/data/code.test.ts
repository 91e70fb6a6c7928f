import { expect, test, vi } from 'vitest';
import { outputOf, run, stepsOf } from '../../worker/testing/app.ts';
import { node, workflow } from '../../worker/testing/documents.ts';

const code = (source, input) =>
  workflow({ a: node('data/code', { code: source, input }) }, 'start -> a', { output: '{{ steps.a }}' });

test('code sees its input, keeps its braces, and may await', async () => {
  expect(
    await outputOf(code('return await Promise.resolve({a:{b: input.n + 1}}) // {{ x', '{{ trigger }}'), { n: 1 }),
  ).toEqual({ a: { b: 2 } });
});

test('the log is kept on the step, and an error gives its line', async () => {
  const failed = await run(code('console.log("seen", { n: 1 });\n\nreturn input.missing.x;', {}));
  expect(failed.error.message).toMatch(/line 3\. TypeError/);
  expect((await stepsOf(failed)).a.logs).toEqual(['seen {"n":1}']);
  expect((await run(code('const a = 1;\nreturn a +;'))).error.message).toMatch(/line 2\. SyntaxError/);
});

test('a log without end is cut off', async () => {
  const { logs } = (await stepsOf(await run(code('for (let i = 0; i < 5000; i++) console.log(i)')))).a;
  expect([logs.length, logs.at(-1)]).toEqual([201, '… the log is full']);
});

test('nothing is shared between runs, not even the next random number', async () => {
  const script = code(
    'const seen = [globalThis.left, [].left, Math.random()]; globalThis.left = Array.prototype.left = 1; return seen',
  );
  const [first, second] = [await outputOf(script), await outputOf(script)];
  expect(second.slice(0, 2)).toEqual([null, null]);
  expect(second[2]).not.toBe(first[2]);
});

test('there is no way to the host', async () => {
  const source =
    'const g = hash.constructor("return this")(); return ["fetch", "process", "require", "WebAssembly", "setTimeout"].map((name) => typeof g[name])';
  expect(await outputOf(code(source))).toEqual(Array(5).fill('undefined'));
  expect((await run(code('return import("node:fs")'))).status).toBe('failed');
});

test.each([
  ['a loop', 'try { while (true) {} } catch { return "caught" }', /budget of work/],
  ['a loop of long searches', 'const big = Array(500000).fill(1); for (;;) big.indexOf(2)', /budget of work/],
  ['a loop of large copies', 'const bytes = new Uint8Array(8e6); for (;;) bytes.fill(1).slice()', /budget of work/],
  ['a regular expression', 'return /(a+)+$/.test("a".repeat(60) + "b")', /budget of work/],
  ['formatting', 'for (;;) formatNumber(1)', /budget of work/],
  ['promises', 'for (;;) await null', /budget of work/],
  ['large strings', 'const a = []; for (;;) a.push("x".repeat(1e6) + a.length)', /32 MB of memory/],
  ['small objects', 'let a; for (;;) a = { a }', /32 MB of memory/],
  ['recursion', 'const f = () => f() + 1; return f()', /too deeply/],
  ['a promise that never settles', 'await new Promise(() => {})', /nothing will settle/],
])('with the clock frozen, %s without end fails alone', async (_, source, message) => {
  const now = Date.now();
  vi.spyOn(Date, 'now').mockReturnValue(now);
  expect((await run(code(source))).error.message).toMatch(message);
  expect(await outputOf(code('return [3, 1, 2].sort()'))).toEqual([1, 2, 3]);
});

test('honest work fits: sorting 100,000 numbers, recursing 500 deep, and reading 5 MB', async () => {
  const source = `const sorted = Array.from({ length: 1e5 }, (_, i) => (i * 7919) % 1e5).sort((a, b) => a - b);
    const depth = (n) => (n ? depth(n - 1) + 1 : 0);
    return [sorted.at(-1), depth(500), input.length]`;
  expect(await outputOf(code(source, '{{ trigger }}'), Array(5000).fill('x'.repeat(1000)))).toEqual([
    99_999, 500, 5000,
  ]);
});

test.each([
  ['formatDate("2027-03-14T07:30:00Z", "yyyy-MM-dd HH:mm", "America/New_York")', '2027-03-14 03:30'],
  ['[formatDate(1767225600), formatDate("1767225600.0002"), formatDate(1767225600000)]', Array(3).fill('2026-01-01')],
  ['addTime("2026-07-01 10:05:00", "1h", "Europe/London")', '2026-07-01T11:05:00.000+01:00'],
  ['startOf("Sun, 01 Mar 2026 23:30:00 -0500 (EST)", "day")', '2026-03-02T00:00:00.000Z'],
  ['[formatDate("2026-W10-1", "DD, t"), formatDate(90000, "mm:ss")]', ['Mar 2, 2026, 12:00 AM', '01:30']],
  [`formatDate(0, "yyyy-MM-dd'T'HH:mm 'YY' yyyyMMddHHmmss h:mm d/M")`, '1970-01-01T00:00 YY 19700101000000 12:00 1/1'],
  ['formatDate(new Date(0), "d MMMM", undefined, "de")', '1 Januar'],
  ['parseDate("31/01/2030", "dd/MM/yyyy", "Asia/Kolkata")', '2030-01-31T00:00:00.000+05:30'],
  ['addTime("2027-03-13T12:00", { days: 1 }, "America/New_York")', '2027-03-14T12:00:00.000-04:00'],
  ['addTime(0, "-2h")', '1969-12-31T22:00:00.000Z'],
  ['startOf("2030-05-17T10:00Z", "month")', '2030-05-01T00:00:00.000Z'],
  ['formatNumber(1234.5, { minimumFractionDigits: 2 }, "de-DE")', '1.234,50'],
  ['[toBase64("é"), fromBase64("w6k=")]', ['w6k=', 'é']],
  ['hash("abc")', 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'],
  ['hmac("what do ya want for nothing?", "Jefe")', '5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843'],
  ['[(1234.5).toLocaleString("de-DE"), new Date(0).toLocaleDateString("en-GB")]', ['1.234,5', '01/01/1970']],
  ['["bob", "Zoe", "älice"].sort((a, b) => a.localeCompare(b))', ['älice', 'bob', 'Zoe']],
  ['["ä", "z"].sort((a, b) => a.localeCompare(b, "sv"))', ['z', 'ä']],
  ['uuid()', expect.stringMatching(/^[0-9a-f-]{36}$/)],
])('the helper %s works in code and in templates', async (call, expected) => {
  expect(await outputOf({ ...code(`return ${call}`), output: ['{{ steps.a }}', `{{ ${call} }}`] })).toEqual([
    expected,
    expected,
  ]);
});

test('a helper that cannot read its argument says so', async () => {
  expect((await run(code('return formatDate("01/02/2030")'))).error.message).toMatch(
    /formatDate\(\): "01\/02\/2030" is not a time/,
  );
});

test.each([
  ['return formatDate(0, "yyyy", "Mars/X")', /zone "Mars\/X" is not supported/],
  ['return formatDate(0, "HH:mm", "bst")', /IANA name, such as Europe\/London/],
  ['return new Date().toLocaleString("en", { timeZone: "AST" })', /several time zones/],
  ['return formatDate(46082)', /too small for a date/],
  ['return formatDate(1767225600000000)', /is not a time/],
  ['return formatDate(0, "YYYY-MM-DD")', /Write the year as yyyy/],
  ['return formatDate(0, "DD/MM/yyyy")', /Write the day as d or dd/],
  ['return formatDate(0, "MMMM Do")', /Write the day as d or dd/],
  ['return parseDate("31.01.2030", "dd.mm.yyyy")', /Write the month as MM/],
  ['return formatDate(0, "HH:MM")', /Write the minutes as mm/],
  ['return formatDate(0, "yyyy-MM-ddTHH:mm")', /Put it in quotes/],
  ['return formatDate(0, "dddd")', /weekday as EEE/],
  ['return formatDate(0, "h:mm A")', /AM and PM as a/],
  ['return formatDate(0, "%d %b")', /yyyy-MM-dd for %Y/],
  ['return formatNumber("1,200")', /is not a number/],
  ['return { lines: [{ total: 5 * undefined }] }', /NaN at "total"/],
  ['console.table([1]); throw null', /It threw null/],
])('%s fails with its real cause', async (source, message) => {
  expect((await run(code(source))).error.message).toMatch(message);
});

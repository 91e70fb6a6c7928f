import * as fc from 'fast-check';
import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { parseTime, readTime } from './time.ts';

test.each([
  '2026-03-01T10:05:00Z',
  '2026-03-01 10:05',
  ' 2026-03-01t10:05:00,0004z\r\n',
  '2026-03-01 11:05:00+01',
  '2026-03-01 15:35:00 +0530',
  '2026-03-01 15:35:00 +530',
  '2026-03-01 10:05:00 UTC',
  '2026/3/1 10:05 AM',
  '20260301T100500Z',
  'Sun, 01 Mar 2026 10:05:00 GMT',
  'Sunday, 01-Mar-26 10:05:00 GMT',
  'Sun Mar  1 10:05:00 2026',
  'Sun Mar 01 10:05:00 +0000 2026',
  '1 Mar 2026 11:05 +0100 (CET)',
  'Sun, 1 Mar 2026 05:05:00 EST',
  'Sun Mar 01 2026 02:05:00 GMT-0800 (Pacific Standard Time)',
  'March 1st, 2026 at 10:05\u202fam',
  1772359500,
  1772359500000,
  '1772359500',
  '1772359500.000200',
  '1772359500000',
])('%j is five past ten on 1 March', (value) => {
  expect(readTime(value)).toBe(Date.UTC(2026, 2, 1, 10, 5));
});

test.each([
  '01/02/2026',
  '1.2.2026',
  '2026-02-30',
  '2026-13-01',
  '31 Apr 2026',
  '1 Marble 2026',
  '2026-03-01 25:00',
  '2026-03-01 13:00 pm',
  '2026-03-01 10:05 BST',
  '2026-03-01T10:05+25:00',
  '20260301',
  '0123456789',
  'tomorrow',
  '',
  1772359500000000,
  Number.NaN,
  null,
  true,
  [0],
])('%j is no time', (value) => {
  expect(readTime(value)).toBeUndefined();
});

test('small numbers and those before 1970 are milliseconds', () => {
  const counts = [0, 86_400_000, 31_536_000_000, -1_772_359_500];
  expect(counts.map(readTime)).toEqual(counts);
});

test('it says whether the offset was written', () => {
  const written = ['2026-03-01', '1 March 2026 12:00 am', '2026-03-01T00:00Z', 0];
  expect(written.map((value) => parseTime(value).hasOffset)).toEqual([false, false, true, true]);
});

test('it reads back what Luxon writes', () => {
  const zones = fc.constantFrom('UTC', 'Asia/Kathmandu', 'America/St_Johns', 'Europe/London');
  const property = fc.property(fc.integer({ min: 1e8, max: 2e9 }), zones, (seconds, zone) => {
    const time = DateTime.fromSeconds(seconds, { zone });
    const texts = [time.toISO(), time.toSQL(), time.toRFC2822(), time.toHTTP(), time.toJSDate().toString()];
    expect(texts.map(readTime)).toEqual(texts.map(() => seconds * 1000));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

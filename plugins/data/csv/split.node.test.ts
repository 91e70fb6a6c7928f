import { Buffer } from 'node:buffer';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { createStep } from '../../_sdk/testing/kit.ts';
import { parseCsv } from './parse.ts';
import { splitCsv } from './split.ts';

/** Both actions on one store of files, which gives their bytes in chunks of this size. */
async function readBothWays(bytes, { chunkSize = 4096, ...config } = {}) {
  const [split, parse] = [createStep(splitCsv), createStep(parseCsv)];
  const { files } = split;
  parse.files = files;
  files.open = async (file) => {
    const whole = files.bytesOf(file);
    const starts = Array.from({ length: Math.ceil(whole.length / chunkSize) }, (_, index) => index * chunkSize);
    return ReadableStream.from(starts.map((start) => whole.subarray(start, start + chunkSize)));
  };
  const source = await files.create(bytes, { name: 'orders.csv', type: 'text/csv' });
  const { parts } = await split.run({ source, rowsPerPart: 2, ...config });
  const inParts = [];
  for (const part of parts) inParts.push(...(await parse.run({ source: part })).rows);
  return { inParts, whole: (await parse.run({ source, ...config })).rows };
}

test('the parts of a random file hold the rows of the whole, wherever its chunks end', async () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'xé', '1', ' ', '"', ',', ';', '\n', '\r\n'), maxLength: 5 });
  const cell = fc.oneof(
    text.map((content) => `"${content.replaceAll('"', '""')}"`),
    fc.constantFrom('a', '', ' "b" ', '5" disk', '="007"'),
  );
  const file = fc.record({
    rows: fc.array(fc.array(cell, { maxLength: 3 })),
    title: fc.constantFrom('', 'Orders\n\n', 'sep=DELIMITER\n'),
    delimiter: fc.constantFrom(',', ';', '\t'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom('utf8', 'utf16le', 'latin1'),
    chunkSize: fc.integer({ min: 1, max: 40 }),
  });
  let count = 0;
  const property = fc.asyncProperty(file, async ({ rows, title, delimiter, lineEnd, encoding, chunkSize }) => {
    const lines = [['id', '"two\nwords"', 'c'], ...rows].map((cells) => cells.join(delimiter));
    const whole = (encoding === 'latin1' ? '' : '\ufeff') + title.replace('DELIMITER', delimiter) + lines.join(lineEnd);
    const read = await readBothWays(Buffer.from(whole, encoding), {
      chunkSize,
      delimiter,
      headerLine: title.split('\n').length,
    });
    expect(read.inParts).toEqual(read.whole);
    count += read.whole.length;
  });
  await fc.assert(property, { seed: 6, numRuns: 300 });
  expect(count).toBeGreaterThan(600);
});

test('a file without a header loses no row', async () => {
  const { inParts } = await readBothWays('1,a\n2,b\n3,c', { header: false });
  expect(inParts.map(Object.values)).toEqual([
    ['1', 'a'],
    ['2', 'b'],
    ['3', 'c'],
  ]);
});

test.each([
  ['a,b\n1,2\n3,4\n5,6\n7,8,9', /Line 5 has 3 cells/],
  ['a,b\n"open,2\n3,4', /line 2 opens a quote/],
  [`a,b\n1,2\n3,"${'x\n'.repeat(2e6)}`, /line 3 opens a quote/],
  [Buffer.from('a,b\n1,2\n\xcc\xee\xf1\xea\xe2\xe0,1', 'latin1'), /line 3.*Set "encoding"/],
])('fault %# is reported with its line in the whole file', async (bytes, message) => {
  await expect(readBothWays(bytes)).rejects.toThrow(message);
});

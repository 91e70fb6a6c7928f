import { Buffer } from 'node:buffer';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseMultipart } from './multipart.ts';

// In Node, whose FormData writes names as browsers do. That of workerd cannot read back all that it writes.
test("random multipart bodies read as the platform's formData() reads them, wherever their chunks end", async () => {
  const unit = fc.constantFrom(
    'a',
    'é',
    '😀',
    ' ',
    ';',
    '=',
    '"',
    '-',
    '--',
    '\r\n',
    '\n',
    '%',
    '\\',
    '; filename=',
    '\u2028',
  );
  const name = fc.string({ unit, minLength: 1, maxLength: 4 });
  const file = fc.record({
    // Folders are left out of a file's name on purpose.
    fileName: name.filter((text) => !text.includes('\\')),
    type: fc.constantFrom('text/plain', 'image/png', 'application/json'),
    bytes: fc.oneof(fc.uint8Array(), fc.string({ unit }).map(Buffer.from)),
  });
  const entries = fc.uniqueArray(fc.tuple(name, fc.oneof(fc.string({ unit }), file)), {
    selector: ([key]) => key.replaceAll('\r', ''),
    minLength: 1,
  });
  const describeFile = async (content, about) => ({
    ...about,
    bytes: Buffer.from(await new Response(content).arrayBuffer()).toString('hex'),
  });

  const property = fc.asyncProperty(entries, fc.integer({ min: 1, max: 200 }), async (fields, chunkSize) => {
    const form = new FormData();
    for (const [key, value] of fields)
      form.append(
        key,
        typeof value === 'string' ? value : new File([value.bytes], value.fileName, { type: value.type }),
      );
    const sent = new Response(form);
    const headers = { 'content-type': sent.headers.get('content-type') };
    const body = new Uint8Array(await sent.arrayBuffer());

    const expected = {};
    for (const [key, value] of await new Response(body, { headers }).formData())
      expected[key] =
        typeof value === 'string' ? value : await describeFile(value, { name: value.name, type: value.type });
    const chunks = Array.from({ length: Math.ceil(body.length / chunkSize) }, (_, index) =>
      body.subarray(index * chunkSize, (index + 1) * chunkSize),
    );
    expect(await parseMultipart(chunks.values(), headers['content-type'], describeFile)).toEqual(expected);
  });
  await fc.assert(property, { seed: 14, numRuns: 1000 });
});

test('a file name in Windows-1252 keeps its letters', async () => {
  const body = Buffer.from(
    '--b\r\nContent-Disposition: form-data; name="f"; filename="résumé.pdf"\r\n\r\n\r\n--b--',
    'latin1',
  );
  const readName = async (content, { name }) => (await new Response(content).text()) + name;
  expect(await parseMultipart([body].values(), 'multipart/form-data; boundary=b', readName)).toEqual({
    f: 'résumé.pdf',
  });
});

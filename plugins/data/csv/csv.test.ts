import { expect, test } from 'vitest';
import { outputOf, run } from '../../../worker/testing/app.ts';
import { node, workflow } from '../../../worker/testing/documents.ts';
import { fakeService } from '../../../worker/testing/service.ts';

const bytesOf = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (character) => character.charCodeAt(0)).buffer);

function parse(body, config, type = 'application/octet-stream') {
  const { url } = fakeService(() => new Response(body, { headers: { 'content-type': type } }));
  const nodes = {
    get: node('http/request', { url }),
    csv: node('data/parse-csv', { source: '{{ steps.get.body }}', ...config }),
  };
  return workflow(nodes, 'start -> get -> csv', { output: '{{ steps.csv }}' });
}

const clean = 'zip,place,note\n01234,Café,"a, b"\n00501,Zoë,\n';
const rows = [
  { zip: '01234', place: 'Café', note: 'a, b' },
  { zip: '00501', place: 'Zoë', note: '' },
];

test.each([
  ['clean', clean],
  ['with a byte-order mark and CRLF', `\ufeff${clean.replaceAll('\n', '\r\n')}`],
  ['in UTF-16 with tabs', utf16('\ufeffzip\tplace\tnote\r\n01234\tCafé\ta, b\r\n00501\tZoë\t')],
  ['in Windows-1252', bytesOf(clean)],
  ['with semicolons', 'zip;place;note\n01234;Café;a, b\n00501;Zoë;\n'],
  ['with a sep line', 'sep=|\nzip|place|note\n01234|Café|a, b\n00501|Zoë'],
  ['with a title', `Places, all\n\n${clean}`.replace('Places, all', '"Places, all"')],
  ['with a note above it', 'Exported:;2026-01-01;\n;;\nzip;place;note\n01234;Café;a, b\n00501;Zoë;'],
  ['with a title as wide as the table', `Places, by zip, in March\n\n${clean}`],
  ['with a title and no gap', `Places\n${clean}`],
  ['with a gap below the header', clean.replace('\n', '\n\n')],
  ['with a padded title and empty rows', 'Places,,,\n,,,\nzip,place,note,\n01234,Café,"a, b",\n,,,\n00501,Zoë,,\n\n'],
  ['with spaces and guarded zeros', 'zip, place , note\r="01234", Café, "a, b"\r00501, Zoë,'],
])('a file %s gives the same rows, as a download or as text/csv', async (_, body) => {
  expect((await outputOf(parse(body))).rows).toEqual(rows);
  expect((await outputOf(parse(body, {}, 'text/csv'))).rows).toEqual(rows);
});

test('another code page is read when it is named', async () => {
  const body = bytesOf('a,b\n\xcc\xee\xf1\xea\xe2\xe0,1');
  expect((await run(parse(body))).error.message).toMatch(/line 2.*Set "encoding"/);
  expect((await outputOf(parse(body, { encoding: 'windows-1251' }))).rows).toEqual([{ a: 'Москва', b: '1' }]);
});

test.each([
  ['a,b\n1,2\n3,"open\n4,5', /line 3 opens a quote/],
  ['a,b\n1,2\n3,4,5\n6,7', /Line 3 has 3 cells/],
  ['a,b\r\n"x\r\ny",2\r\n3,4,5\r\n6,7', /Line 4 has 3 cells/],
  ['Orders, March\nid,name\n1,a\n2,b', /Set "headerLine"/],
  ['name\nLamp, red\nDesk, oak', /Set "headerLine"/],
  ['id,note,,\nA,x,y,z\nB,x,y,z', /Set "headerLine"/],
  ['a,b;c\n1,2;3', /Set "delimiter"/],
  ['amount\n1,5\n2,5', /could be a title or the header/],
  [bytesOf('PK\x03\x04....'), /workbook/],
])('%j is doubtful, and the message says why', async (body, message) => {
  expect((await run(parse(body))).error.message).toMatch(message);
});

test('repeated, empty and awkward column names lose nothing', async () => {
  const {
    rows: [row],
  } = await outputOf(parse('a,a,,__proto__\n1,2,3,4'));
  expect(JSON.stringify(row)).toBe('{"a":"1","a_2":"2","column_3":"3","__proto__":"4"}');
});

test('a cell that a spreadsheet would take for a formula is written as text', async () => {
  const cells = ['=1+1', '+1', '@x', '-2+3', ' =x', 'a;=b', -5, '-5.5', 'say "hi"\n', null, { a: 1 }];
  const document = workflow({ csv: node('data/write-csv', { rows: '{{ trigger }}' }) }, 'start -> csv', {
    output: '{{ steps.csv.text }}',
  });
  expect(
    await outputOf(
      document,
      cells.map((cell, id) => ({ id, '=cell': cell })),
    ),
  ).toBe(
    [
      "id,'=cell",
      "0,'=1+1",
      "1,'+1",
      "2,'@x",
      "3,'-2+3",
      "4,' =x",
      '5,"a;=b"',
      '6,-5',
      '7,-5.5',
      '8,"say ""hi""\n"',
      '9,',
      '10,"{""a"":1}"',
      '',
    ].join('\r\n'),
  );
});

test('a written file reads back the same', async () => {
  const nodes = {
    write: node('data/write-csv', { rows, fileName: 'a.csv', delimiter: ';' }),
    read: node('data/parse-csv', { source: '{{ steps.write.file }}' }),
  };
  expect(await outputOf(workflow(nodes, 'start -> write -> read', { output: '{{ steps.read.rows }}' }))).toEqual(rows);
});

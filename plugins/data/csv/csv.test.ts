import { Buffer } from 'node:buffer';
import { expect, test } from 'vitest';
import { outputOf, publish, run, send } from '../../../worker/testing/app.ts';
import { node, workflow } from '../../../worker/testing/documents.ts';
import { fakeService } from '../../../worker/testing/service.ts';

const bytesOf = (text) => Buffer.from(text, 'latin1');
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
  ['in a code fence', `\`\`\`csv\n${clean}\`\`\`\n`],
  [
    'in a code fence among prose',
    `Sure, here it is:\n\n\`\`\`\n${clean}\`\`\`\n\nAsk, if you want more, any time, please.`,
  ],
  ['with a fence that closes on its last row', `\`\`\`csv\n${clean.trim()}\`\`\``],
  ['with only a closing fence', `${clean}\`\`\``],
  ['as a Markdown table', '| zip | place | note |\n|---|:--|--:|\n| 01234 | Café | a, b |\n| 00501 | Zoë | |'],
  ['with a title and bars', 'Places\nzip|place|note\n01234|Café|a, b\n00501|Zoë|'],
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
  ['Tags\nred|new|sale\nblue|old|full', /one column whose cells hold "\|". Set "delimiter"/],
  ['Emails\na@x.test;b@x.test;c@x.test\nd@x.test;e@x.test;f@x.test', /one column whose cells hold ";"/],
  ['```csv\na,b\n1,2\n```\nand\n```csv\nc,d\n3,4\n```', /Line 4 is a code fence/],
  ['amount\n1,5\n2,5', /could be a title or the header/],
  [bytesOf('PK\x03\x04....'), /workbook/],
])('%j is doubtful, and the message says why', async (body, message) => {
  expect((await run(parse(body))).error.message).toMatch(message);
});

test.each([{ headerLine: 1 }, { delimiter: ',' }])('with %j, one column keeps its bars', async (config) => {
  expect((await outputOf(parse('tags\na|b|c\nd|e|f', config))).rows).toEqual([{ tags: 'a|b|c' }, { tags: 'd|e|f' }]);
});

test('a fence inside a quoted cell is text', async () => {
  expect((await outputOf(parse('id,text\n1,"a\n```js\nb\n```\n"\n2,c'))).rows).toEqual([
    { id: '1', text: 'a\n```js\nb\n```\n' },
    { id: '2', text: 'c' },
  ]);
});

const hook = (nodes, edges, output) =>
  publish(
    workflow({ hook: node('trigger/webhook', { auth: 'none', respond: 'result', wait: '120s' }), ...nodes }, edges, {
      output,
    }),
  );
const post = async (id, body) =>
  (
    await send(`/hooks/${id}/hook`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'text/csv', 'content-length': String(body.length) },
    })
  ).json;

test('a posted file in Windows-1252 is read as an uploaded one is', async () => {
  const id = await hook(
    { csv: node('data/parse-csv', { source: '{{ trigger.body }}' }) },
    'hook -> csv',
    '{{ steps.csv.rows }}',
  );
  expect(await post(id, bytesOf(clean))).toEqual(rows);
});

test('a file that is too large for one step is refused with the way to read it, which works', async () => {
  const line = (id) => `${id};"Zoë\n${'x'.repeat(1000)}"\r\n`;
  const body = bytesOf(`Orders\r\nid;note;unused\r\n${Array.from({ length: 12_000 }, (_, id) => line(id)).join('')}`);
  expect((await run(parse(body))).error.message).toMatch(/Split CSV/);
  expect((await run(parse(`${'n'.repeat(200)}\n${'1\n'.repeat(3e6)}`, {}, 'text/csv'))).error.message).toMatch(
    /Split CSV/,
  );

  const nodes = {
    split: node('data/split-csv', { source: '{{ trigger.body }}' }),
    parts: node('flow/loop', { items: '{{ steps.split.parts }}', collect: '{{ steps.sum.sum }}' }),
    csv: node('data/parse-csv', { source: '{{ loop.item }}' }),
    sum: node('data/sum', { items: '{{ steps.csv.rows }}', by: 'id' }),
  };
  const id = await hook(nodes, 'hook -> split -> parts.each -> csv -> sum', '{{ steps.parts.results }}');
  const sums = await post(id, body);
  expect([sums.length, sums.reduce((a, b) => a + b)]).toEqual([4, (11_999 * 12_000) / 2]);
});

test.each([
  [{ columns: 'name,2025,2024' }, "name,2025,2024\r\n'+44 20,2,1\r\n"],
  [
    { columns: 'name,note', allowEmptyColumns: true, escapeFormulas: 'except-phone-numbers' },
    'name,note\r\n+44 20,\r\n',
  ],
  [{ rows: [['+1+A1', '=1']], escapeFormulas: 'except-phone-numbers' }, "'+1+A1,'=1\r\n"],
  [{ rows: [['+1+A1', '=1']], escapeFormulas: 'never' }, '+1+A1,=1\r\n'],
  [{}, expect.stringMatching(/order of the columns is not known.*Set "columns"/)],
  [{ columns: 'name,nmae' }, expect.stringMatching(/No row has the column "nmae"/)],
])('writing with %j gives %j', async (config, expected) => {
  const csv = node('data/write-csv', { rows: [{ name: '+44 20', 2025: 2, 2024: 1 }], ...config });
  const { output, error } = await run(workflow({ csv }, 'start -> csv', { output: '{{ steps.csv.text }}' }));
  expect(output ?? error.message).toEqual(expected);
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

import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { outputOf } from '../../../worker/testing/app.ts';
import { node, workflow } from '../../../worker/testing/documents.ts';
import { createStep, runAction } from '../../_sdk/testing/kit.ts';
import { parseXlsx } from './parse.ts';
import { writeXlsx } from './write.ts';

const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const relations = (targets) =>
  `<Relationships>${targets.map(([type, target], index) => `<Relationship Id="r${index}" Type="${RELATIONS}/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/** A hidden sheet and one called Orders. Style 1 is a date, 2 a date with a time, 3 a time and 4 a duration. */
function workbook(rows, { properties = '', files } = {}) {
  const parts = {
    '[Content_Types].xml': '<Types/>',
    '_rels/.rels': relations([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook xmlns:r="${RELATIONS}">${properties}<sheets><sheet name="Lookup" sheetId="1" state="hidden" r:id="r0"/><sheet name="Orders" sheetId="2" r:id="r1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations([
      ['worksheet', 'worksheets/a.xml'],
      ['worksheet', 'worksheets/b.xml'],
      ['styles', 'styles.xml'],
    ]),
    'xl/styles.xml': `<styleSheet><cellXfs>${[0, 14, 22, 21, 46].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    'xl/worksheets/a.xml': '<worksheet><sheetData/></worksheet>',
    'xl/worksheets/b.xml': `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
    ...files,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), { level: 1 });
}

function cell(address, value) {
  if (value === null) return '';
  if (typeof value === 'string') return `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const { attributes = '', content = `<v>${value}</v>` } = typeof value === 'object' ? value : {};
  return `<c r="${address}" ${attributes}>${content}</c>`;
}
const styled = (style, value) => ({ attributes: `s="${style}"`, content: `<v>${value}</v>` });
const row = (number, values) =>
  `<row r="${number}">${values.map((value, index) => cell(String.fromCharCode(65 + index) + number, value)).join('')}</row>`;
const rowsOf = (...lists) => lists.map((values, index) => row(index + 1, values)).join('');

async function parse(bytes, input) {
  const step = createStep(parseXlsx);
  return step.run({ file: await step.files.create(bytes, { name: 'a.xlsx', type: '' }), ...input });
}

const TABLE = [
  ['zip', 'total'],
  ['01234', 12.5],
  ['00501', null],
];
const ROWS = [
  { zip: '01234', total: 12.5 },
  { zip: '00501', total: null },
];

test.each([
  ['clean', TABLE],
  ['with a title', [['Orders of March'], [], ...TABLE]],
  ['with a margin and empty rows', [[], ...TABLE.flatMap((values) => [[null, ...values], []])]],
  ['with spaces and blank cells', TABLE.map(([zip, total]) => [` ${zip} `, total, ' '])],
])('a sheet that is %s gives the same rows', async (_, lists) => {
  expect(await parse(workbook(rowsOf(...lists)))).toMatchObject({
    rows: ROWS,
    sheet: 'Orders',
    sheets: ['Lookup', 'Orders'],
  });
});

test('cells are read as they show', async () => {
  const cells = [
    [styled(1, 46_082), '2026-03-01'],
    [styled(2, 46_082.420138888891), '2026-03-01T10:05:00'],
    [styled(3, 0.75), '18:00:00'],
    [styled(4, 1.5), '36:00:00'],
    [{ content: '<f>0.1+0.2</f><v>0.30000000000000004</v>' }, 0.3],
    [{ attributes: 't="e"', content: '<f>1/0</f><v>#DIV/0!</v>' }, '#DIV/0!'],
    [{ attributes: 't="b"', content: '<v>0</v>' }, false],
    [0, 0],
  ];
  const { rows } = await parse(workbook(rowsOf(cells.map(([given]) => given))), { header: false });
  expect(Object.values(rows[0])).toEqual(cells.map(([, expected]) => expected));

  const fromMac = workbook(rowsOf([styled(1, 44_620), styled(3, 0.75)]), { properties: '<workbookPr date1904="1"/>' });
  expect((await parse(fromMac, { header: false })).rows).toEqual([{ column_1: '2026-03-01', column_2: '18:00:00' }]);
});

test.each([
  ['CSV', () => 'a,b\n1,2', {}, /use "Parse CSV"/],
  ['an old workbook', () => Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), {}, /\.xls file/],
  ['a cut-off file', () => workbook('').slice(0, 300), {}, /damaged/],
  ['an unknown sheet', () => workbook(''), { sheet: 'Sales' }, /has: Lookup, Orders/],
  [
    'a small file that unpacks to a large one',
    () => workbook('', { files: { 'xl/x.xml': ' '.repeat(51 * 2 ** 20) } }),
    {},
    /50 MB/,
  ],
  [
    'a few cells far apart',
    () =>
      workbook(
        Array.from({ length: 40 }, (_, index) => `<row r="${index + 1}">${cell(`XFD${index + 1}`, 1)}</row>`).join(''),
      ),
    {},
    /500000 cells/,
  ],
])('%s is refused', (_, make, input, message) => expect(parse(make(), input)).rejects.toThrow(message));

test('text is written as text, and never as a formula', async () => {
  const rows = [{ text: '=1+1', id: 1234567890123456, mark: '_x000D_ <b>' }];
  const { output, files } = await runAction(writeXlsx, { rows, fileName: 'orders' });
  expect(output.file.name).toBe('orders.xlsx');
  expect(strFromU8(unzipSync(files.bytesOf(output.file))['xl/worksheets/sheet1.xml'])).not.toContain('<f');
  expect((await parse(files.bytesOf(output.file))).rows).toEqual([{ ...rows[0], id: '1234567890123456' }]);
});

test('a run writes thousands of rows and reads them back', async () => {
  const rows = Array.from({ length: 3000 }, (_, index) => ({ id: index, name: `Zoë ${index}`, paid: index % 2 === 0 }));
  const nodes = {
    write: node('data/write-xlsx', { rows: '{{ trigger }}' }),
    read: node('data/parse-xlsx', { file: '{{ steps.write.file }}' }),
  };
  const document = workflow(nodes, 'start -> write -> read', { output: '{{ steps.read.rows }}' });
  expect(await outputOf(document, rows)).toEqual(rows);
});

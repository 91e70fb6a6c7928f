import { describe, expect, test } from 'vitest';
import { googleTests } from '../_google/testing/kit.ts';
import { appendRows } from './append-rows.ts';
import { addSheet, createSpreadsheet } from './create.ts';
import { readRows } from './read-rows.ts';
import { clear, deleteRows } from './remove-rows.ts';
import { changedRow, newRow } from './triggers.ts';
import { updateRows, upsertRows } from './update-rows.ts';

const method = (pattern, name, result) => [
  pattern,
  `sheets_v4.Params$Resource$Spreadsheets$${name}`,
  `sheets_v4.Schema$${result}`,
];
const newGoogle = googleTests('google-sheets', {
  api: { sheets_v4: 'sheets', drive_v3: 'drive' },
  methods: [
    [/drive\/v3\/files$/, 'drive_v3.Params$Resource$Files$List', 'drive_v3.Schema$FileList'],
    method(/:append$/, 'Values$Append', 'AppendValuesResponse'),
    method(/:clear$/, 'Values$Clear', 'ClearValuesResponse'),
    method(/values:batchUpdate$/, 'Values$Batchupdate', 'BatchUpdateValuesResponse'),
    method(/:batchUpdate$/, 'Batchupdate', 'BatchUpdateSpreadsheetResponse'),
    method(/\/values\//, 'Values$Get', 'ValueRange'),
    method(/^POST/, 'Create', 'Spreadsheet'),
    method(/^GET/, 'Get', 'Spreadsheet'),
  ],
});

const having = (values) => Object.entries(values).map(([column, value]) => ({ column, value }));

const TITLE = "Jo's Q1! a/b?";
const people = () => [
  ['Email', 'Name', 'Score'],
  ['ann@x.io', 'Ann', 7],
  ['bo@x.io', 'Bo', 3],
];

/** One sheet, whose `rows` are its live cells. */
function sheetWith(rows, size) {
  const { google, step, trigger } = newGoogle();
  const where = { spreadsheet: google.sheets.add('Leads', { Other: [], [TITLE]: rows }, size), sheet: TITLE };
  return {
    google,
    rows,
    where,
    step,
    run: (action, input) => step(action).run({ ...where, ...input }),
    async watch(definition, config) {
      const watcher = trigger(definition, { ...where, ...config });
      expect(await watcher.poll()).toEqual([]);
      return { ...watcher, names: async () => (await watcher.poll()).map(({ row }) => row.Name) };
    },
  };
}

describe('reading', () => {
  test('gives rows by their headers, as people really keep them', async () => {
    const { run } = sheetWith([
      ['Report'],
      [' Full\nname ', '', 'Paid', 'Paid', 'row_number', '__proto__'],
      ['Ann', '', { shown: '$1,200', value: 1200 }, true, 'a', 'p'],
      [],
      ['Bo', 'note', { date: '2026-12-24' }, '', '', '', 'stray'],
    ]);
    const { rows, columns } = await run(readRows, { headerRow: 2 });
    expect(columns).toEqual(['Full name', 'Paid', 'Paid_2', 'row_number_2', '__proto__']);
    expect(JSON.stringify(rows)).toBe(
      '[{"Full name":"Ann","Paid":1200,"Paid_2":true,"row_number_2":"a","__proto__":"p","row_number":3},' +
        '{"Full name":"Bo","column_2":"note","Paid":"2026-12-24","Paid_2":"","row_number_2":"","__proto__":"","column_7":"stray","row_number":5}]',
    );
    expect((await run(readRows, { headerRow: 2, readAs: 'text' })).rows[0]).toMatchObject({
      Paid: '$1,200',
      Paid_2: 'TRUE',
    });
  });

  test('looks rows up, and refuses a value or a column that is missing', async () => {
    const { run } = sheetWith([...people(), [' cy@x.io ', '', 7]]);
    const find = async (values) =>
      (await run(readRows, { where: having(values) })).rows.map(({ row_number }) => row_number);
    expect(await find({ score: '7' })).toEqual([2, 4]);
    expect(await find({ Score: 7, Name: '' })).toEqual([4]);
    expect(await find({ Email: ['cy@x.io', 'bo@x.io'] })).toEqual([3, 4]);
    expect((await run(readRows, { where: [{ column: 'Name', is: 'empty' }] })).count).toBe(1);
    await expect(find({ Name: undefined })).rejects.toThrow('no value to look for in "Name"');
    await expect(find({ Name: null })).rejects.toThrow('Invalid input');
    await expect(find({ Mail: 'a' })).rejects.toThrow('no column "Mail". Its columns are "Email", "Name", "Score"');
    expect((await run(readRows, { sheet: 'Other', where: having({ Email: 'a' }) })).count).toBe(0);
  });

  test.each([9999, 10_000, 10_001])('pages through %i rows, across a long gap', async (rowCount) => {
    const rows = Array.from({ length: rowCount }, (_, index) => (index > 4000 && index < 6000 ? [] : [index || 'N']));
    const { run } = sheetWith(rows, { rowCount });
    const first = await run(readRows, { limit: 4500 });
    const rest = await run(readRows, { limit: 10_000, startRow: first.nextRow });
    expect([first.hasMore, rest.hasMore]).toEqual([true, false]);
    expect([...first.rows, ...rest.rows].map(({ N }) => N)).toEqual(rows.flat().slice(1));
  });

  test('takes an address for an id, and names the sheets when one is missing', async () => {
    const { run, where } = sheetWith(people());
    const spreadsheet = `https://docs.google.com/spreadsheets/d/${where.spreadsheet}/edit?gid=0#gid=0`;
    expect((await run(readRows, { spreadsheet })).count).toBe(2);
    await expect(run(readRows, { sheet: 'Sheet1' })).rejects.toThrow('no sheet "Sheet1". Its sheets are "Other", ');
    await expect(run(readRows, { spreadsheet: '../files' })).rejects.toThrow('neither the id nor the address');
  });

  test('offers spreadsheets, their sheets and their columns', async () => {
    const { step, where, google } = sheetWith(people());
    google.drive.add({ name: 'Notes.txt' });
    const labels = async (name, form) => (await step(updateRows).choices(name, form)).map(({ label }) => label);
    expect(await labels('spreadsheet')).toEqual(['Leads']);
    expect(await labels('sheet', where)).toEqual(['Other', TITLE]);
    expect(await labels('matchColumn', where)).toEqual(['Email', 'Name', 'Score', "The row's number"]);
    await expect(labels('sheet', {})).rejects.toThrow('Choose the spreadsheet first');
  });

  test('waits a minute when the quota is spent', async () => {
    const { run, google } = sheetWith(people());
    google.failNext(/values/, 429, "Quota exceeded for quota metric 'Read requests'");
    await expect(run(readRows)).rejects.toMatchObject({
      retryAfterMs: 60_000,
      message: expect.stringContaining('Quota'),
    });
  });
});

describe('appending', () => {
  const texts = ['=IMPORTXML("x")', '+1 555', '-A1', '@x', "'quoted", '007', '-12.5', '2026-12-24'];

  test.each([
    [undefined, texts],
    ['parsed', [...texts.slice(0, 5), 7, -12.5, { date: '2026-12-24' }]],
  ])('as %s makes no formula', async (writeAs, cells) => {
    const { run, rows } = sheetWith([['Text']]);
    await run(appendRows, { writeAs, rows: texts.map((Text) => ({ Text })) });
    expect(rows.slice(1).flat()).toEqual(cells);
  });

  test('makes a formula when asked to, but never of a header', async () => {
    const { run, rows } = sheetWith([]);
    await run(appendRows, { writeAs: 'formulas', row: { '=Sum': '=1+1', Tags: ['a'] } });
    expect(rows).toEqual([
      ['=Sum', 'Tags'],
      [{ formula: '=1+1' }, '["a"]'],
    ]);
  });

  test('sends 5,000 rows in one request, and loses none of 20 parallel steps', async () => {
    const { step, run, rows, where } = sheetWith(people());
    const many = step(appendRows);
    const output = await many.run({ ...where, rows: Array.from({ length: 5000 }, (_, Score) => ({ Score })) });
    expect([many.calls.length, output.rowNumbers.at(-1), rows.at(-1)]).toEqual([2, 5003, ['', '', 4999]]);

    const outputs = await Promise.all(Array.from({ length: 20 }, (_, Name) => run(appendRows, { row: { Name } })));
    expect(outputs.map(({ rowNumbers }) => rows[rowNumbers[0] - 1][1])).toEqual([...Array(20).keys()]);
  });

  test('keeps to the columns where Google would start at another, also after a failure', async () => {
    const { step, rows, where, google } = sheetWith([...people(), [], ['', 'Total', 10]]);
    const appending = step(appendRows);
    const input = { ...where, row: { Email: 'cy@x.io', Score: 1 } };
    google.failNext(/values:batchUpdate/, 429, 'Quota exceeded');
    await expect(appending.run(input)).rejects.toMatchObject({ retry: true });
    expect(await appending.run(input)).toEqual({ appended: 1, rowNumbers: [6] });
    expect(rows.slice(5)).toEqual([['cy@x.io', '', 1, '']]);
  });

  test('follows a table that starts lower and further right', async () => {
    const { run, rows } = sheetWith([['Title'], [], ['', 'Name', 'Score']]);
    await run(appendRows, { headerRow: 3, row: { score: 1, name: 'Ann', row_number: 9 } });
    expect(rows[3]).toEqual(['', 'Ann', 1]);
  });

  test('refuses, ignores or adds a column that the sheet lacks', async () => {
    const { run, rows } = sheetWith(people(), { columnCount: 3 });
    const row = { Name: 'Cy', City: 'Oslo' };
    await expect(run(appendRows, { row })).rejects.toThrow('no column "City"');
    await run(appendRows, { row, unknownColumns: 'ignore' });
    await run(appendRows, { rows: [row, { city: 'Rome' }], unknownColumns: 'add' });
    expect([rows[0], ...rows.slice(3)]).toEqual([
      ['Email', 'Name', 'Score', 'City'],
      ['', 'Cy'],
      ['', 'Cy', '', 'Oslo'],
      ['', '', '', 'Rome'],
    ]);
  });

  test.each([
    [{}, 'nothing to write'],
    [{ row: { Name: 'a' }, rows: [] }, 'not both'],
    [{ rows: [{ Name: 'a' }, { Name: null }] }, 'Row 2 of those to append has no value'],
    [{ row: { Name: 'a', name: 'b' } }, 'two values for the column "Name"'],
    [{ row: { Name: 'x'.repeat(50_001) } }, 'a cell holds 50,000'],
  ])('refuses bad input %#, and writes nothing', async (input, message) => {
    const { run, rows } = sheetWith(people());
    await expect(run(appendRows, input)).rejects.toThrow(message);
    expect(rows).toEqual(people());
  });
});

describe('updating', () => {
  test('writes only the cells that change, so a row that was read can go back', async () => {
    const formula = { formula: '=3+4', value: 7 };
    const { run, rows } = sheetWith([people()[0], ['ann@x.io', 'Ann', formula], ['bo@x.io', 'Bo', 3]]);
    const [ann] = (await run(readRows)).rows;
    const changed = [
      { ...ann, Name: '=Anna' },
      { row_number: 3, Name: null },
    ];
    expect(await run(updateRows, { matchColumn: 'row_number', rows: changed })).toMatchObject({ rowNumbers: [2, 3] });
    expect(rows.slice(1)).toEqual([
      ['ann@x.io', '=Anna', formula],
      ['bo@x.io', '', 3],
    ]);
  });

  test('changes every row that matches, or none when one is missing', async () => {
    const { run, rows } = sheetWith([...people(), ['ann@x.io', 'Again', 1]]);
    const input = { matchColumn: 'Email', rows: ['ann@x.io', 'no@x.io'].map((Email) => ({ Email, Score: 0 })) };
    await expect(run(updateRows, input)).rejects.toThrow('No row has "no@x.io" in "Email"');
    expect(rows[1][2]).toBe(7);
    expect(await run(updateRows, { ...input, ifMissing: 'skip' })).toEqual({
      updated: 2,
      rowNumbers: [2, 4],
      missing: ['no@x.io'],
    });
    expect(rows.map((row) => row[2])).toEqual(['Score', 0, 3, 0]);
    await expect(run(updateRows, { matchColumn: 'Email', row: { Score: 1 } })).rejects.toThrow(
      'no "Email" to match on',
    );
  });

  test('an upsert adds a key once, though it is given twice and the answer is lost', async () => {
    const { step, rows, where, google } = sheetWith(people());
    const upserting = step(upsertRows);
    const given = [
      { Email: '007', Name: 'Cy' },
      { Email: 'bo@x.io', Score: '4' },
      { Email: '007', Score: '9' },
    ];
    const input = { ...where, matchColumn: 'Email', writeAs: 'parsed', rows: given };
    google.loseNextAnswer(/:append/);
    await expect(upserting.run(input)).rejects.toMatchObject({ retry: true });
    await upserting.run(input);
    expect(rows.slice(2)).toEqual([
      ['bo@x.io', 'Bo', 4],
      ['007', 'Cy', 9],
    ]);
  });

  test('an upsert fills an empty sheet, and adds no column for a misspelt key', async () => {
    const { run, rows } = sheetWith([]);
    const output = await run(upsertRows, { matchColumn: 'Id', row: { Id: 1, Name: 'Ann' } });
    expect(output).toEqual({ updated: 0, appended: 1, rowNumbers: [2] });
    await expect(run(upsertRows, { matchColumn: 'Key', row: { Key: 1 }, unknownColumns: 'add' })).rejects.toThrow(
      'no column',
    );
    expect(rows[0]).toEqual(['Id', 'Name']);
  });
});

describe('removing', () => {
  test('deletes just the rows that match, down to the last one', async () => {
    const numbered = [['N'], ...[1, 2, 3, 4, 5, 6].map((number) => [number])];
    const { run, rows } = sheetWith(numbered, { rowCount: 7, frozenRowCount: 1 });
    expect(await run(deleteRows, { where: having({ N: [2, 3, 5] }) })).toEqual({ deleted: 3, rowNumbers: [3, 4, 6] });
    expect(rows.flat()).toEqual(['N', 1, 4, 6]);
    await expect(run(deleteRows, { where: having({}) })).rejects.toThrow('which rows');
    await expect(run(deleteRows, { where: having({ N: [1, ' '] }) })).rejects.toThrow('is empty');
    await run(deleteRows, { where: having({ row_number: [1, 2, 3, 4] }) });
    expect(rows).toEqual([['N']]);
  });

  test('deletes by number again after a refusal, and never after a lost answer', async () => {
    const { step, rows, where, google } = sheetWith(people());
    const deleting = step(deleteRows);
    const attempt = () => deleting.run({ ...where, where: having({ row_number: 2 }) });
    google.failNext(/:batchUpdate/, 429, 'Quota exceeded');
    await expect(attempt()).rejects.toMatchObject({ status: 429 });
    google.loseNextAnswer(/:batchUpdate/);
    await expect(attempt()).rejects.toMatchObject({ status: 503 });
    await expect(attempt()).rejects.toThrow('not known whether');
    expect(rows).toEqual([people()[0], people()[2]]);
  });

  test('clears a range, the rows or everything', async () => {
    const { run, rows } = sheetWith(people());
    const left = async (input) => (await run(clear, input)) && rows.flat().filter(Boolean);
    expect(await left({ what: 'range', range: 'a2:b3' })).toEqual(['Email', 'Name', 'Score', 7, 3]);
    expect(await left({})).toEqual(['Email', 'Name', 'Score']);
    expect(await left({ what: 'everything' })).toEqual([]);
    expect(await sheetWith([['N']], { rowCount: 1 }).run(clear)).toEqual({ clearedRange: null });
  });
});

test('a spreadsheet and its sheets are made with their headers, and a sheet only once', async () => {
  const { google, run } = newGoogle();
  const { id } = await run(createSpreadsheet, { title: 'Orders', columns: ['=Id', 'Total'] });
  const add = () => run(addSheet, { spreadsheet: id, name: 'March', columns: 'Day, Sum' });
  expect([(await add()).created, (await add()).created]).toEqual([true, false]);
  expect(['Sheet1', 'March'].map((title) => google.sheets.rowsOf(id, title))).toEqual([
    [['=Id', 'Total']],
    [['Day', 'Sum']],
  ]);
});

describe('triggers', () => {
  const cy = () => ['cy@x.io', 'Cy', 1];
  const setCell = (row, column, value) => (rows) => rows[row].splice(column, 1, value);
  const inEveryRow = (change) => (rows) => {
    for (const [index, row] of rows.entries()) change(row, index);
  };

  test.each([
    ['a row is added', (rows) => rows.push(cy()), ['Cy'], []],
    ['one is put in the middle', (rows) => rows.splice(1, 0, cy()), ['Cy'], []],
    ['one is deleted and another added', (rows) => rows.splice(2, 1, cy()), ['Cy'], []],
    ['the same row is added twice more', (rows) => rows.push(people()[1], people()[1]), ['Ann', 'Ann'], []],
    ['one with a known key is put on top', (rows) => rows.splice(1, 0, ['ann@x.io', 'Twin']), ['Twin'], []],
    ['a cell changes', setCell(2, 2, 4), [], ['Bo']],
    ['a cell is emptied', setCell(1, 2, ''), [], ['Ann']],
    ['the rows are sorted', (rows) => rows.push(...rows.splice(1, 1)), [], []],
    ['a row is deleted', (rows) => rows.splice(1, 1), [], []],
    ['a header is renamed', setCell(0, 2, 'Points'), [], []],
    ['a column is put in front', inEveryRow((row, index) => row.unshift(index ? '' : 'Note')), [], []],
    ['the first column is deleted', inEveryRow((row) => row.shift()), [], []],
    ['rows get empty tick boxes', (rows) => rows.push(['', '', false], ['', '', false]), [], []],
  ])('when %s', async (_, change, added, changed) => {
    const { rows, watch } = sheetWith(people());
    const watchers = [await watch(newRow), await watch(changedRow)];
    const poll = () => Promise.all(watchers.map(({ names }) => names()));
    change(rows);
    expect(await poll()).toEqual([added, changed]);
    expect(await poll()).toEqual([[], []]);
  });

  test('a row counts once its key is filled, and each change to a watched column counts', async () => {
    const { rows, watch } = sheetWith(people());
    const watcher = await watch(changedRow, { keyColumn: 'Name', columns: ['score'], includeNew: true });
    rows.push(['cy@x.io']);
    rows[1][0] = 'anna@x.io';
    expect(await watcher.poll()).toEqual([]);
    rows[3].push('Cy');
    expect(await watcher.poll()).toEqual([
      { isNew: true, row: { Email: 'cy@x.io', Name: 'Cy', Score: '', row_number: 4 } },
    ]);
    for (const score of [8, 7, 8]) {
      rows[1][2] = score;
      expect(await watcher.poll()).toMatchObject([{ isNew: false, row: { Score: score } }]);
    }
    expect((await watcher.test()).at(-1).row.Name).toBe('Cy');
  });

  test('the first rows of an empty sheet are new, and too many rows are refused', async () => {
    const { rows, watch } = sheetWith([]);
    const { names } = await watch(newRow);
    rows.push(...people());
    expect(await names()).toEqual(['Ann', 'Bo']);
    for (let count = 0; count < 50_000; count++) rows.push([count + 1]);
    await expect(names()).rejects.toThrow('50,000 rows');
  });
});

import { expect, inject, test } from 'vitest';
import { connect, ok, run } from '../../worker/testing/app.ts';
import { node, quickRetry, workflow } from '../../worker/testing/documents.ts';

const connection = await connect('postgres', { url: inject('postgresUrl') });

/** The step's output, or its error's message. */
async function perform(slug, config, input) {
  const a = node(`postgres/${slug}`, config, { connection, ...quickRetry(1) });
  const { output, error } = await run(workflow({ a }, 'start -> a', { output: '{{ steps.a }}' }), input);
  return error?.message ?? output;
}

const COLUMNS = `id serial primary key, email text unique, qty int default 1, "Odd ""name""; --" varchar(5), at timestamptz, doc jsonb, tags text[], paid boolean`;
const ODD = 'Odd "name"; --';

async function newTable(rows = [], columns = COLUMNS) {
  const table = `Orders ${crypto.randomUUID()}`;
  await perform('query', { sql: `create table "${table}" (${columns})` });
  const on = (slug) => (config, input) => perform(slug, { table, ...config }, input);
  const actions = { table, select: on('select'), insert: on('insert'), update: on('update'), upsert: on('upsert') };
  await actions.insert({ rows });
  return actions;
}

const people = [
  { email: 'ada@x.test', qty: 5 },
  { email: "o'_b@x.test", qty: 10 },
  { email: null, qty: null },
];

test('rows of every type are inserted in their order, with defaults for what they lack', async () => {
  const { insert } = await newTable();
  const first = {
    email: "'); drop table x; --",
    qty: 2,
    [ODD]: '',
    at: '2030-01-31T09:00:00Z',
    doc: { a: [1] },
    tags: ['a,b'],
    paid: true,
  };
  const asText = { ...first, email: 'c', qty: '', at: 1_896_080_400, doc: '{"a": [1]}', paid: 'true' };
  const { rows, count } = await insert({ rows: '{{ trigger }}' }, [first, { email: 'b' }, asText]);
  expect(count).toBe(3);
  expect(rows).toMatchObject([first, { email: 'b', qty: 1, at: null }, { ...first, email: 'c', qty: null }]);
});

test('10,000 rows of more values than a statement has parameters go in one statement', async () => {
  const { table, insert, select } = await newTable();
  const rows = Array.from({ length: 10_001 }, (_, qty) => ({
    email: `${qty}`,
    qty,
    [ODD]: 'x',
    at: null,
    doc: 1,
    tags: [],
    paid: false,
  }));
  expect(await insert({ rows: '{{ trigger }}', returnRows: false }, rows)).toEqual({ rows: [], count: 10_001 });
  expect((await perform('query', { sql: `select count(distinct cmin::text) from "${table}"` })).rows).toEqual([
    { count: 1 },
  ]);
  expect(await select({})).toMatch(/limit of 10000 rows. Set "limit"/);
  expect((await select({ columns: 'qty', limit: 2, offset: 1, order: 'descending' })).rows).toEqual([
    { qty: 9999 },
    { qty: 9998 },
  ]);
});

test('select takes conditions, whose values stay values', async () => {
  const { select } = await newTable(people);
  const idsOf = async (where, rest) => (await select({ where, ...rest })).rows.map(({ id }) => id);
  const is = (column, operator, value) => ({ column, operator, value });
  expect(await idsOf([is('qty', 'greaterThan', 7.5)])).toEqual([2]);
  expect(await idsOf([is('qty', 'notEquals', '5')])).toEqual([2, 3]);
  expect(await idsOf([is('email', 'contains', '_')])).toEqual([2]);
  expect(await idsOf([is('email', 'equals', null)])).toEqual([]);
  expect(await idsOf([is('id', 'isOneOf', '1, 3'), is('email', 'startsWith', 'ADA')])).toEqual([1]);
  expect(await idsOf([is('email', 'isNull'), is('qty', 'isOneOf', [10])], { match: 'any' })).toEqual([2, 3]);
  expect(await idsOf([], { orderBy: 'qty', order: 'descending' })).toEqual([2, 1, 3]);
  expect(await select({ where: [is('qty', 'equals', '{{ trigger.missing }}')] }, {})).toMatch(/"qty" has no value/);
});

test('update changes only the fields that a row has, and names the rows that it did not find', async () => {
  const { update } = await newTable(people);
  const rows = [
    { id: 2, qty: null },
    { id: '1', paid: true },
    { id: 9, qty: 0 },
  ];
  expect(await update({ rows })).toMatchObject({
    rows: [
      { ...people[1], qty: null },
      { ...people[0], paid: true },
    ],
    count: 2,
    unmatched: [rows[2]],
  });
  const one = {
    rows: { email: 'ada@x.test', qty: 6, extra: 1 },
    matchOn: ['email'],
    columns: ['qty'],
    returnRows: false,
  };
  expect(await update(one)).toEqual({ rows: [], count: 1, unmatched: [] });
});

test('upsert updates and inserts, and insert can skip what is there', async () => {
  const { upsert, insert } = await newTable(people);
  const rows = [{ email: 'new', qty: 7 }, { email: 'ada@x.test', paid: true }, { email: people[1].email }];
  expect((await upsert({ rows, matchOn: ['email'] })).rows).toMatchObject([
    rows[0],
    { id: 1, qty: 5, paid: true },
    { id: 2, qty: 10 },
  ]);
  expect(await insert({ rows: [{ email: 'new' }, { email: 'newer' }], skipExisting: true })).toMatchObject({
    rows: [{ email: 'newer' }],
    count: 1,
  });
});

test('a bad row is refused by its cause, and nothing is written', async () => {
  const { insert, update, upsert, select } = await newTable();
  const withGood = (row) => ({ rows: [{ email: 'good' }, row] });
  expect(await insert(withGood({ qty: 7.5 }))).toMatch(/invalid input syntax for type integer: "7.5"/);
  expect(await insert(withGood({ [ODD]: 'too long' }))).toMatch(/too long for type/);
  expect(await insert(withGood({ at: '01/02/2030' }))).toMatch(/day or the month first/);
  expect(await insert(withGood({ emial: 'a' }))).toMatch(/no column "emial". It has id, email/);
  expect(await insert({ ...withGood({}), table: 'x; drop table y' })).toMatch(/There is no table/);
  expect(
    await update({
      rows: [
        { id: 1, qty: 1 },
        { id: '1', qty: 2 },
      ],
    }),
  ).toMatch(/Rows 0 and 1 have the same key/);
  expect(await upsert({ ...withGood({ email: ' ' }), matchOn: ['email'] })).toMatch(/Row 1 has no "email"/);
  expect(await upsert({ rows: { qty: 1 }, matchOn: ['qty'] })).toMatch(/no unique or exclusion constraint/);
  expect((await select({})).count).toBe(0);
});

test('tables and their columns are offered as choices, also from another schema', async () => {
  const schema = `s_${crypto.randomUUID().slice(0, 8)}`;
  await perform('query', { sql: `create schema ${schema}; create view ${schema}."Totals" as select 1 as total` });
  const table = `${schema}.Totals`;
  const choices = async (field, config) =>
    (await ok('POST', '/options', { type: 'postgres/select', field, connection, config })).items;
  const tables = (await choices('table')).map(({ value }) => value);
  expect([tables.includes(table), tables.includes('pg_class')]).toEqual([true, false]);
  expect(await choices('where', { table })).toEqual([{ value: 'total', label: 'total (integer)' }]);
  expect(await perform('select', { table })).toEqual({ rows: [{ total: 1 }], count: 1 });
  expect(await perform('update', { table, rows: { total: 2 } })).toMatch(/no primary key. Set "matchOn"/);
});

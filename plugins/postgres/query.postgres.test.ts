import { expect, inject, test, vi } from 'vitest';
import { Slice } from '../../worker/engine/steps/slice.ts';
import { begin, connect, finish, ok, run, stepsOf } from '../../worker/testing/app.ts';
import { node, quickRetry, workflow } from '../../worker/testing/documents.ts';
import { useSettings } from '../../worker/testing/settings.ts';

const url = inject('postgresUrl');
const shared = await connect('postgres', { url });

const changed = (changes) => Object.assign(new URL(url), changes).href;
const document = (sql, { config, ...rest } = {}) =>
  workflow(
    { a: node('postgres/query', { sql, ...config }, { connection: shared, ...quickRetry(1), ...rest }) },
    'start -> a',
    {
      output: '{{ steps.a }}',
    },
  );

async function query(sql, input, options) {
  const { output, error } = await run(document(sql, options), input);
  expect(error).toBeNull();
  return output;
}
const rowOf = async (...given) => (await query(...given)).rows[0];
const failureOf = async (sql, input, options) => (await run(document(sql, options), input)).error?.message;

async function newTable(columns) {
  const table = `t_${crypto.randomUUID().replaceAll('-', '')}`;
  await query(`create table ${table} (${columns})`);
  return table;
}

const OTHERS = "from pg_stat_activity where application_name = 'Runnel' and pid <> pg_backend_pid()";
const otherSessions = async (condition = 'true') => (await rowOf(`select count(*) ${OTHERS} and ${condition}`)).count;

test('text stays text wherever its template is written', async () => {
  const text = `O'Brien \\'; select 1; -- $$ $1 "x" {{ 1 }} é😀`;
  const sql = `-- for {{ trigger }}
    select {{ trigger }} as bare, '{{ trigger }}' as quoted, 'it''s {{ trigger }}!' as inside, /* {{ trigger }} */
      E'a\\t{{ trigger }}' as escaped, $x$<{{ trigger }}>$x$ as dollars, '{"k": "{{ trigger }}"}'::jsonb as json`;
  expect(await query(sql, text)).toEqual({
    rows: [
      {
        bare: text,
        quoted: text,
        inside: `it's ${text}!`,
        escaped: `a\t${text}`,
        dollars: `<${text}>`,
        json: { k: text },
      },
    ],
    count: 1,
  });
});

test('values reach columns of every common type, and come back without loss', async () => {
  const table = await newTable(
    'big bigint, small bigint, price numeric, at timestamptz, local timestamp, day date, doc jsonb, word json, tags text[], ids bigint[], yes boolean, nothing int, bytes bytea, note text',
  );
  const row = {
    big: '9007199254740993',
    small: 42,
    price: '12345678901234567890.123456789010',
    at: '2024-02-29T23:59:59.123456Z',
    local: '2024-03-31T02:30:00.000001',
    day: '2024-02-29',
    doc: [{ a: null, b: 'x' }],
    word: 'plain',
    tags: ['a,b', '"c"', null],
    ids: [1, '9007199254740993'],
    yes: false,
    nothing: null,
    bytes: '\\x00ff',
    note: '["a"]',
  };
  const values = Object.keys(row).map((name) => `{{ trigger.${name} }}`);
  expect(await query(`insert into ${table} values (${values})`, { ...row, note: ['a'] })).toEqual({
    rows: [],
    count: 1,
  });
  expect(await rowOf(`select * from ${table}`)).toEqual(row);
});

test('what JSON has no number or date for arrives as text', async () => {
  const sql = `set local time zone 'Asia/Kolkata';
    select 'NaN'::float8 as nan, 0.5::float8 as half, 'infinity'::date as never, '2024-01-01 00:00Z'::timestamptz as at,
      '{"id": 9007199254740993, "share": 0.12345678901234567890123, "n": 1.50}'::jsonb as doc, 1 as id, 2 as id`;
  expect(await rowOf(sql)).toEqual({
    nan: 'NaN',
    half: 0.5,
    never: 'infinity',
    at: '2024-01-01T05:30:00+05:30',
    doc: { id: '9007199254740993', share: '0.12345678901234567890123', n: 1.5 },
    id: 1,
    id_2: 2,
  });
});

test('lists, intervals and arguments of no fixed type work as people write them', async () => {
  const sql = `select 2 in ({{ trigger.ids }}) as found, 2 not in {{ trigger.none }} as absent,
    (date '{{ trigger.day }}' + interval '{{ trigger.n }} days')::date as later, {{ trigger.nothing }} is null as unset,
    jsonb_build_object('n', {{ trigger.n }}, 'ids', {{ trigger.ids }}, 'day', {{ trigger.day }}) as built
    limit {{ trigger.n }}`;
  expect(await rowOf(sql, { ids: [1, 2], none: [], day: '2024-02-27', n: 3, nothing: null })).toEqual({
    found: true,
    absent: true,
    later: '2024-03-01',
    unset: true,
    built: { n: 3, ids: [1, 2], day: '2024-02-27' },
  });
});

test.each([
  ['A >= B', 100, 20, true],
  ['A >= B', 100, '20', true],
  ['A >= B', 100, '20.5', true],
  ['A = B', 7, 'seven', false],
  ['greatest(A, B)', 10, 9, 10],
  ['least(A, B)', 10, 9.5, '9.5'],
  ['A * B', 100_000, 100_000, 10_000_000_000],
  ['A = any(B)', 2, [2, 3], true],
  ['case when A then B else B + 1 end', false, 1, 2],
  ['coalesce(A, B)', null, true, true],
  ['A::boolean and B::boolean', 'true', 'yes', true],
  ["coalesce(A, 'none') || B", 5, 6, '56'],
  ["(select zip = A and B > A from (values ('10115'::text)) v(zip))", 10_115, 100_000, true],
  ["(select zip = A and B + B = 4 from (values ('10115'::text)) v(zip))", 10_115, 2, true],
  ['(select count(*) from (values (5), (10)) v(qty) where qty between A and B)', 7.5, 3e9, 1],
  ['(select count(*) from (values (5), (10)) v(qty) where qty in (A) and qty * B > 2)', [5, 7.5], 0.5, 1],
  ["substring('abcdef' from A for B)", 2, 3, 'bcd'],
  [`('{"7": "a", "8": "b"}'::jsonb - B) ->> A`, 7, 8, 'a'],
])('%s with %j and %j gives %j', async (expression, a, b, value) => {
  const sql = `select ${expression.replace(/\b[AB]\b/g, (name) => `{{ trigger.${name} }}`)} as value`;
  expect(await rowOf(sql, { A: a, B: b })).toEqual({ value });
});

test('a fraction can pick rows to change, and is never rounded into an integer column', async () => {
  const table = await newTable('qty int, note text');
  await query(`insert into ${table} values (10, {{ trigger }})`, 1.5);
  expect(await rowOf(`update ${table} set qty = 11 where qty > {{ trigger }} returning *`, 7.5)).toEqual({
    qty: 11,
    note: '1.5',
  });
  for (const sql of [
    `insert into ${table} (note, qty) values ((select 'where' where true), {{ trigger }})`,
    `update ${table} set qty = case when true then qty + {{ trigger }} end`,
    `with one as (select 1 where true), changed as (update ${table} set qty = {{ trigger }}) select 1`,
  ])
    expect(await failureOf(sql, 7.5)).toMatch(/invalid input syntax for type integer: "7.5"/);
});

test('asking for types leaves no prepared statement, which a pooler could not keep', async () => {
  expect(await rowOf('select count(*) from pg_prepared_statements where {{ trigger }} > {{ trigger }} - 1', 1)).toEqual(
    { count: 0 },
  );
});

test('arrays of domains and of enums are lists', async () => {
  const name = await newTable('id int');
  await query(
    `create domain ${name}_qty as int; create domain ${name}_many as ${name}_qty; create type ${name}_mood as enum ('a b', 'c')`,
  );
  const sql = `select array[1, 2]::${name}_many[] as counts, {{ trigger }}::${name}_mood[] as moods,
    array_agg(column_name) as names, array_agg(ordinal_position) as places, null::information_schema.sql_identifier[] as nothing
    from information_schema.columns where table_name = '${name}'`;
  expect(await rowOf(sql, ['a b'])).toEqual({
    counts: [1, 2],
    moods: ['a b'],
    names: ['id'],
    places: [1],
    nothing: null,
  });
});

test('a template cannot name a table', async () => {
  expect(await failureOf('select * from {{ trigger }}', 'pg_class')).toMatch(/42601.*A template is a value/);
});

test('several statements take effect together or not at all', async () => {
  const table = await newTable('id int primary key');
  const insert = (id) => `insert into ${table} values (${id})`;
  expect(await query(`BEGIN; ${insert('{{ trigger }}')}; select * from ${table}; COMMIT;`, 1)).toEqual({
    rows: [{ id: 1 }],
    count: 1,
    earlier: [{ rows: [], count: 1 }],
  });
  expect(await failureOf(`${insert(2)}; ${insert(1)}`)).toMatch(
    /refused statement 2: duplicate key.*\(23505\)\. Key \(id\)=\(1\)/,
  );
  expect(await query(`select * from ${table}`)).toEqual({ rows: [{ id: 1 }], count: 1 });
});

test('a statement that refuses a transaction runs without one', async () => {
  const table = await newTable('id int');
  expect(await query(`create index concurrently on ${table} (id)`)).toEqual({ rows: [], count: 0 });
});

test('too many rows fail the step and undo it', async () => {
  const table = await newTable('id int');
  const insert = (count) => `insert into ${table} select generate_series(1, ${count}) returning id`;
  const options = { config: { maxRows: 3 } };
  expect(await failureOf(insert(4), null, options)).toMatch(/more than the limit of 3 rows/);
  expect((await query(insert(3), null, options)).count).toBe(3);
  expect(await rowOf(`select count(*) from ${table}`)).toEqual({ count: 3 });
  expect(await failureOf('select generate_series(1, 2000000000)')).toMatch(/limit of 10000 rows/);
  expect(await failureOf("select repeat('x', 1000000) from generate_series(1, 12)")).toMatch(/limit of 10 MB/);
});

test('a conflict between transactions is retried, and a mistake is not', async () => {
  const attemptsAfter = async (code) => {
    const sql = `do $$ begin raise exception 'no' using errcode = '${code}'; end $$`;
    return (await stepsOf(await run(document(sql, quickRetry(2))))).a.attempts;
  };
  expect([await attemptsAfter('40001'), await attemptsAfter('22012')]).toEqual([2, 1]);
});

test('cancelling the run stops the statement and undoes it', async () => {
  const table = await newTable('id int');
  const begun = await begin(document(`insert into ${table} values (1); select pg_sleep(600)`, { timeout: '10m' }));
  await expect.poll(() => otherSessions("wait_event = 'PgSleep'")).toBe(1);
  await ok('POST', `/runs/${begun.id}/cancel`);
  await expect.poll(otherSessions).toBe(0);
  expect([(await finish(begun)).status, await rowOf(`select count(*) from ${table}`)]).toEqual([
    'cancelled',
    { count: 0 },
  ]);
});

test('the connection is closed after success and after failure', async () => {
  await query('select 1');
  expect(await failureOf('select 1 / 0')).toMatch(/division by zero/);
  await expect.poll(otherSessions).toBe(0);
});

test('a socket counts as an outside call', async () => {
  const reserve = vi.spyOn(Slice.prototype, 'reserve');
  await query('select 1');
  expect(reserve.mock.calls.filter(([budget]) => budget === 'subrequests')).toHaveLength(1);
});

test('the password is masked by itself, in either spelling', async () => {
  const { password } = new URL(url);
  const row = await rowOf('select {{ trigger[0] }} as a, {{ trigger[1] }} as b', [
    password,
    decodeURIComponent(password),
  ]);
  expect(row).toEqual({ a: '[secret]', b: '[secret]' });
});

test('the connection test logs in', async () => {
  const tryUrl = (url) => ok('POST', '/connection-types/postgres/test', { values: { url } });
  expect(await tryUrl(`${url}?schema=public&channel_binding=require`)).toMatchObject({ ok: true });
  expect(await tryUrl(changed({ password: 'not-the-one' }))).toEqual({
    ok: false,
    message: expect.stringMatching(/authentication failed/),
  });
  expect(await tryUrl(`${url}?sslmode=require`)).toEqual({
    ok: false,
    message: expect.stringMatching(/does not support SSL/),
  });
});

test('a private host is refused where the instance blocks them', async () => {
  useSettings({ RUNNEL_BLOCK_PRIVATE: 'true' });
  const refusal = /127.0.0.1 is a private address/;
  expect(await failureOf('select 1')).toMatch(refusal);
  expect((await ok('POST', `/connections/${shared}/test`)).message).toMatch(refusal);
});

test('Hyperdrive serves the connection that has its credentials, and no other', async () => {
  // The address is private and so refused, unless the binding takes its place.
  useSettings({ RUNNEL_BLOCK_PRIVATE: 'true', RUNNEL_HYPERDRIVE_URL: url });
  expect(await rowOf('select {{ trigger }}::int as n', 7)).toEqual({ n: 7 });
  const connection = await connect('postgres', { url: changed({ password: 'a-wrong-one' }) });
  expect(await failureOf('select 1', null, { connection })).toMatch(/private address/);
});

test('a connection that the server drops is tried again', async () => {
  const { a } = await stepsOf(await run(document('select pg_terminate_backend(pg_backend_pid())', quickRetry(2))));
  expect([a.status, a.attempts]).toEqual(['failed', 2]);
});

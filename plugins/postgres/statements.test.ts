import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Interpolated } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { toStatements } from './statements.ts';
import { toTransaction } from './transaction.ts';

const sql = (strings, ...values) => new Interpolated(strings, values);
const textsOf = (parts) => toStatements(parts).map(({ text }) => text.replace(/\s+/g, ' '));

test('no value has any say in the text that is sent', () => {
  const written = (value) =>
    sql`select ${value}, 'a${value}', $$${value}$$, e'${value}' -- ${value}\n/* ${value} */; select ${value}`;
  fc.assert(
    fc.property(
      fc.jsonValue(),
      (value) => void expect(textsOf(written(value))).toEqual(['select $1, $2 , $3 , $4', 'select $1']),
    ),
  );
});

test.each([
  [`select ';', ";", $a$;$$;$a$, E'\\';' -- ;\n; select 2 /* ; /* ; */ ; */;;`, 2],
  ['\ufeffselect\u00a01;\r\n\r\nselect 2;\r\n-- done', 2],
  ['create rule r as on insert to t do (select 1; select 2)', 1],
  ['create function f() returns int begin atomic select case when true then 1 end; select 2; end; select f()', 2],
])('%j is %i statements', (text, count) => {
  expect(toStatements(text)).toHaveLength(count);
});

test('a byte-order mark and a fixed space count as space', () => {
  expect(textsOf('\ufeffselect\u00a01')).toEqual(['select 1']);
});

test.each([
  [sql` ${'select 1'} `, /cannot be the whole query/],
  [sql`select * from "${'t'}"`, /cannot be part of a name/],
  [sql`select * from orders_${2024}`, /cannot be part of a name/],
  [sql`select * from t order by ${'id'} desc`, /cannot name a column to sort/],
  [sql`select * from t order by a, lower(b) desc, ${'id'}`, /cannot name a column to sort/],
  [sql`do $$ begin perform ${1}; end $$`, /cannot be inside a DO block/],
  [sql`select $1, ${1}`, /in place of \$1/],
  [sql`select 1,\n 'a${1}`, /quote that opens on line 2 is never closed/],
  ['-- nothing', /no statement/],
  ['select 1; commit; select 2', /one transaction/],
  ['copy t to stdout', /COPY/],
])('%j is refused', (parts, message) => {
  expect(() => toTransaction(toStatements(parts))).toThrow(message);
});

test('a template may be part of what is sorted by', () => {
  expect(textsOf(sql`select * from t order by greatest(a, ${1}), b <-> ${2}, ${3} = c`)).toHaveLength(1);
});

test.each([
  ['mysql://u:p@db.example.com/a', /postgres:\/\//],
  ['postgres://u:12/3@db.example.com/a', /%2F/],
  ['postgres://u:p#x@db.example.com/a', /%23/],
  ['postgres://u:p@a.example.com,b.example.com/a', /one host/],
  ['postgres:///a', /one host/],
  ['postgres://u:p@db.example.com/a?host=other.example.com', /host in the address itself/],
  ['postgres://u:p@db.example.com/a?sslmode=on', /sslmode is one of/],
])('the URL %s is refused', (url, message) => {
  expect(connection.fields.safeParse({ url }).error.issues[0].message).toMatch(message);
});

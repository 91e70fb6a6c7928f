import type { Sql } from 'postgres';
import { ActionError, type Choice, type ConnectionContext, field, readTime, z } from '../_sdk/index.ts';
import { withDatabase } from './database.ts';

// Names in generated SQL come from the server's own catalogue, and never from a step's text.

const columnSchema = z.object({
  name: z.string(),
  /** As SQL writes it, such as `character varying(20)`. */
  type: z.string(),
  kind: z.enum(['text', 'json', 'time', 'other']),
  isKey: z.boolean(),
});

export type Column = z.infer<typeof columnSchema>;

export interface Table {
  name: string;
  /** Quoted, with its schema. */
  sql: string;
  columns: Column[];
}

const TABLES = `select c.oid, format('%I.%I', n.nspname, c.relname) as sql, n.nspname || '.' || c.relname as qualified,
    case when pg_catalog.pg_table_is_visible(c.oid) then c.relname::text else n.nspname || '.' || c.relname end as name
  from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  where c.relkind in ('r', 'p', 'v', 'm', 'f')`;

const CHOICES = `${TABLES} and not c.relispartition and n.nspname !~ '^(pg_|information_schema$)'
  and pg_catalog.has_table_privilege(c.oid, 'select, insert, update') order by name limit 5000`;

const COLUMNS = `with found as (select * from (${TABLES}) tables where $1 in (name, qualified) order by name = $1 desc limit 1)
  select found.sql, a.attname as name, pg_catalog.format_type(a.atttypid, a.atttypmod) as type,
    case when t.typcategory = 'S' then 'text'
      when base.name in ('json', 'jsonb') then 'json'
      when base.name ~ '^(date|timestamp.*)$' and t.typcategory = 'D' then 'time' else 'other' end as kind,
    exists (select from pg_catalog.pg_constraint k
      where k.conrelid = found.oid and k.contype = 'p' and a.attnum = any(k.conkey)) as "isKey"
  from found join pg_catalog.pg_attribute a on a.attrelid = found.oid join pg_catalog.pg_type t on t.oid = a.atttypid,
    pg_catalog.format_type(coalesce(nullif(t.typbasetype, 0), t.oid), null) base(name)
  where a.attnum > 0 and not a.attisdropped order by a.attnum`;

export const quoted = ({ name }: Column) => `"${name.replaceAll('"', '""')}"`;
const namesOf = (named: { name: string }[]) =>
  named
    .slice(0, 30)
    .map(({ name }) => name)
    .join(', ');

async function listTables(sql: Sql) {
  return z.array(z.object({ name: z.string() })).parse([...(await sql.unsafe(CHOICES))]);
}

export async function describeTable(sql: Sql, name: string): Promise<Table> {
  const columns = z.array(columnSchema.extend({ sql: z.string() })).parse([...(await sql.unsafe(COLUMNS, [name]))]);
  if (columns[0]) return { name, sql: columns[0].sql, columns };
  throw new ActionError(`There is no table "${name}". The database has ${namesOf(await listTables(sql)) || 'none'}`);
}

export function columnOf(table: Table, name: string, advice = ''): Column {
  const column = table.columns.find((candidate) => candidate.name === name);
  if (column) return column;
  throw new ActionError(`The table "${table.name}" has no column "${name}". It has ${namesOf(table.columns)}${advice}`);
}

/** A value as its column can take it. An empty cell is null, except in a column of text. */
export function valueFor(column: Column, value: unknown): unknown {
  if (value === '' && column.kind !== 'text') return null;
  if (column.kind !== 'time') return value;
  // PostgreSQL would read 01/02/2030 with the month first.
  if (typeof value === 'string' && /^\s*\d\d?[/.-]\d\d?[/.-]\d/.test(value))
    throw new ActionError(
      `"${value}" for "${column.name}" could have the day or the month first. Read it with parseDate()`,
    );
  const time = typeof value === 'number' && Math.abs(value) >= 1e8 ? readTime(value) : undefined;
  return time === undefined ? value : new Date(time).toISOString();
}

export const tableField = field.remoteSelect('Table', { example: 'orders' }).min(1);

export const columnsField = (title: string, description: string) =>
  z.array(field.remoteSelect('Column')).meta({ title, description, widget: 'list' }).optional();

type Context = ConnectionContext<{ url: string }>;

export const tableChoices = (context: Context): Promise<Choice[]> =>
  withDatabase(context, async (sql) => (await listTables(sql)).map(({ name }) => ({ value: name, label: name })));

export async function columnChoices(context: Context, { table }: Record<string, unknown>): Promise<Choice[]> {
  if (typeof table !== 'string' || table === '' || table.includes('{{'))
    throw new ActionError('Choose a table first, to list its columns');
  const { columns } = await withDatabase(context, (sql) => describeTable(sql, table));
  return columns.map(({ name, type }) => ({ value: name, label: `${name} (${type})` }));
}

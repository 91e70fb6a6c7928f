import { type Column, fillPlaceholders, getTableColumns, type Query, type SQL, sql, type Table } from 'drizzle-orm';
import type { Database } from './database.ts';

type Slots<Of extends Table> = Record<keyof Of['$inferInsert'], SQL>;

const toDriver = (column: Column, value: unknown) =>
  value === undefined || value === null ? null : column.mapToDriverValue(value);

/**
 * For a write that every run makes: builds its SQL once, since that costs more than running it.
 * `build` gets a slot for each column. Drizzle's own prepared queries cannot go in a batch.
 */
export function compiled<Of extends Table>(table: Of, build: (db: Database, slots: Slots<Of>) => { toSQL(): Query }) {
  const columns = Object.entries<Column>(getTableColumns(table));
  let query: Query | undefined;
  return (db: Database, row: Of['$inferInsert']): D1PreparedStatement => {
    query ??= build(
      db,
      Object.fromEntries(columns.map(([name]) => [name, sql`${sql.placeholder(name)}`])) as Slots<Of>,
    ).toSQL();
    const values = Object.fromEntries(
      columns.map(([name, column]) => [name, toDriver(column, Reflect.get(row, name))]),
    );
    return db.$client.prepare(query.sql).bind(...fillPlaceholders(query.params, values));
  };
}

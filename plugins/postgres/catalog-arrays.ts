import type { ReservedSql } from 'postgres';

// The driver knows the built-in types, and looks up those that users make. The domains of information_schema have ids
// between the two, so their arrays arrive as text.
const FIRST_ID = 10_000;
const FIRST_USER_ID = 16_384;

const BASE_ARRAY = `select pg_catalog.format_type(base.typarray, null) from pg_catalog.pg_type list
  join pg_catalog.pg_type element on element.oid = list.typelem
  join pg_catalog.pg_type base on base.oid = element.typbasetype where list.oid = $1`;

/** Turns a column of such arrays into lists, by having the server read them as arrays of their base type. */
export async function readCatalogArrays(
  sql: ReservedSql,
  rows: Record<string, unknown>[],
  column: string,
  type = 0,
): Promise<void> {
  const texts = type >= FIRST_ID && type < FIRST_USER_ID ? rows.map((row) => row[column]) : [];
  if (!texts.some((text) => typeof text === 'string')) return;
  const [found] = await sql.unsafe(BASE_ARRAY, [type]).values();
  if (!found) return;
  const cast = `select text::${found[0]} from unnest($1::text[]) with ordinality given(text, position) order by position`;
  const lists = await sql.unsafe(cast, [texts] as never[]).values();
  for (const [index, row] of rows.entries()) row[column] = lists[index]?.[0];
}

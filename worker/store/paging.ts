import { type Column, type SQL, sql } from 'drizzle-orm';
import { Refusal } from '../workflow/refusal.ts';

export interface PageRequest {
  cursor?: string;
  limit: number;
}

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

/** A page ends early once it holds about this much, so that large items cannot exhaust memory. */
export const PAGE_BYTES = 8 * 1024 * 1024;

export const badCursor = () =>
  new Refusal('bad_request', 'The cursor is not one that this list gave. Pass the "next" of the page before');

/** For lists that run from newest to oldest: the rows after the cursor. */
export function olderThan(cursor: string | undefined, table: { createdAt: Column; id: Column }): SQL | undefined {
  if (!cursor) return undefined;
  const [, createdAt, id] = /^(\d{1,15})\.(.+)$/.exec(cursor) ?? [];
  if (!id) throw badCursor();
  return sql`(${table.createdAt}, ${table.id}) < (${Number(createdAt)}, ${id})`;
}

export const cursorAt = ({ createdAt, id }: { createdAt: number; id: string }) => `${createdAt}.${id}`;

/** `rows` holds one more than `count` when there is a next page. */
export function toPage<Row extends { createdAt: number; id: string }>(rows: Row[], count: number): Page<Row> {
  const items = rows.slice(0, count);
  const last = items.at(-1);
  return { items, next: last && rows.length > count ? cursorAt(last) : null };
}

export const mapPage = <From, To>({ items, next }: Page<From>, convert: (item: From) => To): Page<To> => ({
  items: items.map(convert),
  next,
});

/** A page of rows that were read in the order of their names, one more than `limit` at most. */
export function pageByName<Row extends { name: string }>(rows: Row[], limit: number): Page<Row> {
  return { items: rows.slice(0, limit), next: rows.length > limit ? (rows[limit - 1]?.name ?? null) : null };
}

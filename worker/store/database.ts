import { type DrizzleD1Database, drizzle } from 'drizzle-orm/d1';
import type { Env } from './bindings.ts';

export type Database = DrizzleD1Database & { $client: D1Database };

const databases = new WeakMap<D1Database, Database>();

export function database({ DB }: Pick<Env, 'DB'>): Database {
  let db = databases.get(DB);
  if (!db) {
    db = drizzle(DB, { casing: 'snake_case' });
    databases.set(DB, db);
  }
  return db;
}

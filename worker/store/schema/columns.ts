import { integer } from 'drizzle-orm/sqlite-core';

/** better-auth works with dates. Runnel's own tables keep plain milliseconds. */
export const date = () => integer({ mode: 'timestamp_ms' });
export const flag = () => integer({ mode: 'boolean' });

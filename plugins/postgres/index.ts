import { definePlugin } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { query } from './query.ts';
import { select } from './select.ts';
import { insert, update, upsert } from './write.ts';

export default definePlugin({
  name: 'postgres',
  label: 'PostgreSQL',
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2"><ellipse cx="12" cy="6" rx="8" ry="3"/><path d="M4 6v12c0 1.7 3.6 3 8 3s8-1.3 8-3V6M4 12c0 1.7 3.6 3 8 3s8-1.3 8-3"/></svg>',
  connections: [connection],
  actions: [query, select, insert, update, upsert],
});

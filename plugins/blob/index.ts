import { definePlugin } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { list } from './list.ts';
import { put } from './put.ts';

export default definePlugin({
  name: 'blob',
  label: 'Vercel Blob',
  // From Simple Icons, CC0.
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="m12 1.608 12 20.784H0Z"/></svg>',
  connections: [connection],
  actions: [put, list],
});

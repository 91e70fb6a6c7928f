import { definePlugin } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { getRecord, listRecords } from './read.ts';
import { recordTrigger } from './trigger.ts';
import { createRecords, deleteRecords, updateRecords, upsertRecords } from './write.ts';

export default definePlugin({
  name: 'airtable',
  label: 'Airtable',
  keywords: ['table', 'base'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><path d="m12 4 9 3.500-9 3.500-9-3.500zM21 11v6l-8 3v-6zM3 11l7 3-7 3z"/></svg>',
  connections: [connection],
  actions: [listRecords, getRecord, createRecords, updateRecords, upsertRecords, deleteRecords],
  triggers: [recordTrigger],
});

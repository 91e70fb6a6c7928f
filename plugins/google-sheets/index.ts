import { definePlugin } from '../_sdk/index.ts';
import { appendRows } from './append-rows.ts';
import { connection } from './connection.ts';
import { addSheet, createSpreadsheet } from './create.ts';
import { readRows } from './read-rows.ts';
import { clear, deleteRows } from './remove-rows.ts';
import { changedRow, newRow } from './triggers.ts';
import { updateRows, upsertRows } from './update-rows.ts';

export default definePlugin({
  name: 'google-sheets',
  label: 'Google Sheets',
  keywords: ['spreadsheet', 'gsheets', 'table'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linejoin="round"><path d="M5 2h10l5 5v15H5zM8.5 11h8v7h-8zM8.5 14.5h8M12.5 11v7"/></svg>',
  connections: [connection],
  actions: [readRows, appendRows, updateRows, upsertRows, deleteRows, clear, createSpreadsheet, addSheet],
  triggers: [newRow, changedRow],
});

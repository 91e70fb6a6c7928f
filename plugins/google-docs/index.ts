import { definePlugin } from '../_sdk/index.ts';
import { appendText, createDocument, getDocument, replaceText } from './actions.ts';
import { changedDocument } from './changed-document.ts';
import { connection } from './connection.ts';

export default definePlugin({
  name: 'google-docs',
  label: 'Google Docs',
  keywords: ['gdocs'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><path d="M5 2h10l5 5v15H5zM9 10h7M9 14h7M9 18h4"/></svg>',
  connections: [connection],
  actions: [getDocument, createDocument, appendText, replaceText],
  triggers: [changedDocument],
});

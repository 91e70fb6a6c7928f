import { definePlugin } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { changeLabels, findEmails, getEmail, trashEmail } from './mailbox.ts';
import { newEmail } from './new-email.ts';
import { reply, sendEmail } from './send.ts';

export default definePlugin({
  name: 'gmail',
  label: 'Gmail',
  keywords: ['google', 'email'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linejoin="round"><path d="M2 19V5h2l8 6 8-6h2v14h-4v-8l-6 4.5L6 11v8z"/></svg>',
  connections: [connection],
  actions: [sendEmail, reply, findEmails, getEmail, changeLabels, trashEmail],
  triggers: [newEmail],
});

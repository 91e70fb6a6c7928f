import { definePlugin } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { send } from './send.ts';

export default definePlugin({
  name: 'smtp',
  label: 'Email by SMTP',
  keywords: ['mail', 'outlook', 'fastmail', 'ses', 'mailgun'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linejoin="round"><rect x="3" y="5" width="18" height="14" rx="2"/><path d="m3 8 9 6 9-6"/></svg>',
  connections: [connection],
  actions: [send],
});

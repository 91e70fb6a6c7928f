import { definePlugin } from '../_sdk/index.ts';
import { guard, redact } from './actions.ts';
import { connection } from './connection.ts';

export default definePlugin({
  name: 'superagent',
  label: 'Superagent',
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><path d="M12 2l8 3v7c0 5-4 8-8 10-4-2-8-5-8-10V5zM9 12l2 2 4-4"/></svg>',
  connections: [connection],
  actions: [guard, redact],
});

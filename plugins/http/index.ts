import { definePlugin } from '../_sdk/index.ts';
import { connections } from './connections.ts';
import { poll } from './poll.ts';
import { request } from './request.ts';

export default definePlugin({
  name: 'http',
  label: 'HTTP',
  keywords: ['http', 'api', 'rest', 'fetch', 'curl', 'url', 'get', 'post', 'download'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2"><circle cx="12" cy="12" r="9"/><ellipse cx="12" cy="12" rx="4" ry="9"/><path d="M3 12h18"/></svg>',
  connections,
  actions: [request],
  triggers: [poll],
});

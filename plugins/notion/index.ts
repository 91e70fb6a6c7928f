import { definePlugin } from '../_sdk/index.ts';
import { appendContent, createPage, findPages, getContent, getPage, search, updatePage } from './actions.ts';
import { connection } from './connection.ts';
import { pageTrigger } from './trigger.ts';

export default definePlugin({
  name: 'notion',
  label: 'Notion',
  keywords: ['wiki', 'notes'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><path d="M4 4h16v16H4zM9 16V8l6 8V8"/></svg>',
  connections: [connection],
  actions: [findPages, search, getPage, getContent, createPage, updatePage, appendContent],
  triggers: [pageTrigger],
});

import { definePlugin } from '../_sdk/index.ts';
import { read } from './read.ts';
import { newItem } from './trigger.ts';

export default definePlugin({
  name: 'rss',
  label: 'RSS',
  keywords: ['feed', 'atom', 'news', 'blog', 'podcast', 'youtube'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round"><path d="M5 4a15 15 0 0 1 15 15M5 11a8 8 0 0 1 8 8"/><circle cx="6" cy="18" r="1"/></svg>',
  actions: [read],
  triggers: [newItem],
});

import { definePlugin } from '../_sdk/index.ts';
import { scrape, search } from './actions.ts';
import { connection } from './connection.ts';

export default definePlugin({
  name: 'firecrawl',
  label: 'Firecrawl',
  keywords: ['crawl', 'website'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><path d="M12 2c1 5 7 7 7 13a7 7 0 0 1-14 0c0-2 1-4 2-5 0 2 1 3 2 3 0-4 0-8 3-11z"/></svg>',
  connections: [connection],
  actions: [scrape, search],
});

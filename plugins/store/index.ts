import { definePlugin } from '../_sdk/index.ts';
import { add, claim, get, remove, set } from './actions.ts';

export default definePlugin({
  name: 'store',
  label: 'Store',
  keywords: ['state', 'key value', 'remember', 'between runs', 'cache'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><rect x="3" y="4" width="18" height="5" rx="1"/><path d="M5 9v10a1 1 0 0 0 1 1h12a1 1 0 0 0 1-1V9M10 13h4"/></svg>',
  actions: [get, set, add, claim, remove],
});

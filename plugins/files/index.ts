import { definePlugin } from '../_sdk/index.ts';
import { create, list, put, remove } from './kept.ts';
import { read } from './read.ts';

export default definePlugin({
  name: 'files',
  label: 'Files',
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linejoin="round"><path d="M5 3h9l5 5v13H5z"/><path d="M13 3v6h6"/></svg>',
  actions: [create, put, read, list, remove],
});

import { definePlugin } from '../_sdk/index.ts';
import { generateImage, generateVideo, imageToImage, removeBackground, upscaleImage } from './actions.ts';
import { connection } from './connection.ts';

export default definePlugin({
  name: 'fal',
  label: 'fal',
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><rect x="3" y="3" width="18" height="18" rx="3"/><circle cx="9" cy="9" r="1.5"/><path d="M5 20l10-9 6 6"/></svg>',
  connections: [connection],
  actions: [generateImage, generateVideo, upscaleImage, removeBackground, imageToImage],
});

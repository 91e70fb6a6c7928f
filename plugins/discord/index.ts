import { definePlugin } from '../_sdk/index.ts';
import { addReaction, deleteMessage, listMessages, sendByWebhook, sendMessage } from './actions.ts';
import { bot, webhook } from './connections.ts';

export default definePlugin({
  name: 'discord',
  label: 'Discord',
  keywords: ['chat', 'bot'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><path d="M6 6q6-2 12 0 3 5 3 11l-4 2-1-2H8l-1 2-4-2q0-6 3-11zM9 12v1M15 12v1"/></svg>',
  connections: [bot, webhook],
  actions: [sendMessage, sendByWebhook, listMessages, addReaction, deleteMessage],
});

import { definePlugin } from '../_sdk/index.ts';
import { answerButton, deleteMessage, editMessage, showTyping } from './chat-actions.ts';
import { connection } from './connection.ts';
import { getFile } from './get-file.ts';
import { sendFile } from './send-file.ts';
import { sendMessage } from './send-message.ts';
import { update } from './trigger.ts';

export default definePlugin({
  name: 'telegram',
  label: 'Telegram',
  keywords: ['bot', 'chat', 'messenger'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linejoin="round"><path d="M21 4 3 11l6 3 9 6zM9 14l7-5M9 14v5l3-3"/></svg>',
  connections: [connection],
  actions: [sendMessage, sendFile, getFile, editMessage, deleteMessage, answerButton, showTyping],
  triggers: [update],
});

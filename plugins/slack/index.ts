import { definePlugin } from '../_sdk/index.ts';
import { addReaction, deleteMessage, updateMessage } from './change-message.ts';
import { connection } from './connection.ts';
import { findUser } from './find-user.ts';
import { listMessages } from './list-messages.ts';
import { sendMessage } from './send-message.ts';
import { newMessage } from './trigger.ts';
import { uploadFile } from './upload-file.ts';

export default definePlugin({
  name: 'slack',
  label: 'Slack',
  keywords: ['chat', 'notify'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><path d="M10 3L8 21M16 3l-2 18M4 9h17M3 15h17"/></svg>',
  connections: [connection],
  actions: [sendMessage, updateMessage, deleteMessage, addReaction, uploadFile, listMessages, findUser],
  triggers: [newMessage],
});

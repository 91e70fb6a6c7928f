import { definePlugin } from '../_sdk/index.ts';
import { moveFile, shareFile, trashFile } from './change.ts';
import { connection } from './connection.ts';
import { copyFile, createFolder, uploadFile } from './create.ts';
import { downloadFile } from './download.ts';
import { findFiles } from './find.ts';
import { changedFile, newFile } from './triggers.ts';

export default definePlugin({
  name: 'google-drive',
  label: 'Google Drive',
  keywords: ['gdrive', 'storage'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linejoin="round"><path d="M8.5 3h7L22 15l-3.5 6h-13L2 15zM8.5 3L15 15M22 15H9l-3.5 6M12 9.5L9 15"/></svg>',
  connections: [connection],
  actions: [uploadFile, downloadFile, findFiles, createFolder, copyFile, moveFile, shareFile, trashFile],
  triggers: [newFile, changedFile],
});

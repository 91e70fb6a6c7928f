import { defineGoogleConnection } from '../_google/connection.ts';
import { readDriveUser } from '../_google/drive-files.ts';

export const connection = defineGoogleConnection({
  type: 'google-drive',
  label: 'Google Drive',
  baseUrl: 'https://www.googleapis.com/drive/v3',
  scopes: ['drive'],
  test: readDriveUser,
});

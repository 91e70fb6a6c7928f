import { defineGoogleConnection } from '../_google/connection.ts';
import { readDriveUser } from '../_google/drive-files.ts';

export const connection = defineGoogleConnection({
  type: 'google-docs',
  label: 'Google Docs',
  baseUrl: 'https://docs.googleapis.com/v1',
  scopes: ['documents'],
  listsWithDrive: true,
  test: readDriveUser,
});

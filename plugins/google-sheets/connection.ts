import { defineGoogleConnection } from '../_google/connection.ts';
import { readDriveUser } from '../_google/drive-files.ts';

export const connection = defineGoogleConnection({
  type: 'google-sheets',
  label: 'Google Sheets',
  baseUrl: 'https://sheets.googleapis.com/v4',
  scopes: ['spreadsheets'],
  listsWithDrive: true,
  test: readDriveUser,
});

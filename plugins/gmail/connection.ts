import { defineGoogleConnection } from '../_google/connection.ts';
import { type Http, z } from '../_sdk/index.ts';

export const readProfile = (http: Http) =>
  http.json({ url: 'users/me/profile' }, z.object({ emailAddress: z.string(), historyId: z.string() }));

export const connection = defineGoogleConnection({
  type: 'gmail',
  label: 'Gmail',
  baseUrl: 'https://gmail.googleapis.com/gmail/v1',
  scopes: ['gmail.modify'],
  test: ({ http }) => readProfile(http),
});

import { defineGoogleConnection } from '../_google/connection.ts';
import { z } from '../_sdk/index.ts';

export const connection = defineGoogleConnection({
  type: 'google-calendar',
  label: 'Google Calendar',
  baseUrl: 'https://www.googleapis.com/calendar/v3',
  scopes: ['calendar.events', 'calendar.readonly'],
  test: ({ http }) => http.json({ url: 'users/me/calendarList', query: { maxResults: 1 } }, z.object({})),
});

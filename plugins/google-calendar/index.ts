import { definePlugin } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { checkAvailability, findEvents } from './read-events.ts';
import { changedEvent, eventStarting } from './triggers.ts';
import { createEvent, deleteEvent, updateEvent } from './write-events.ts';

export default definePlugin({
  name: 'google-calendar',
  label: 'Google Calendar',
  keywords: ['gcal', 'meeting'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><rect x="3" y="5" width="18" height="16" rx="2"/><path d="M3 10h18M8 3v4M16 3v4M8 15h3v2H8z"/></svg>',
  connections: [connection],
  actions: [createEvent, findEvents, updateEvent, deleteEvent, checkAvailability],
  triggers: [changedEvent, eventStarting],
});

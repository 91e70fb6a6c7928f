import { createHash } from 'node:crypto';
import { unlessStatus } from '../_google/errors.ts';
import { ActionError, defineAction, field, withoutBlanks, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import {
  type CalendarEvent,
  calendarChoices,
  calendarEvent,
  calendarField,
  eventOutput,
  eventsUrl,
  eventUrl,
  toEventOutput,
} from './events.ts';
import { readEventTimes, timeField, timeReader, timeZoneField, zoneOfCalendar } from './times.ts';

const DAY_MS = 86_400_000;
const more = { group: 'More' };

const eventIdField = field.text('Event id', { example: '7cbh8rpc10lrc0ckih9tafss99' }).trim().min(1);
const startField = timeField('Start', 'A time, or a date for whole days', '2027-03-01T14:30');
const notifyField = field.boolean('Tell the guests by email', more).default(true);
const guestsField = (title: string) =>
  field.list(title).refine((list) => list.every((text) => /^[^\s@<>]+@[^\s@<>]+$/.test(text)), 'Give email addresses');

const detailFields = {
  description: field.html('Description', { description: 'May hold HTML. Values inside it are escaped' }).optional(),
  location: field.text('Location').optional(),
  timeZone: timeZoneField,
  notify: notifyField,
};
const options = { calendar: calendarChoices };
const display = [{ as: 'link', path: 'url' }] as const;

const sendUpdates = (notify: boolean) => ({ sendUpdates: notify ? 'all' : 'none' });

export const createEvent = defineAction({
  slug: 'create-event',
  label: 'Create a Google Calendar event',
  description: 'Adds an event, with guests and a video call if you like',
  keywords: ['book', 'schedule meeting', 'appointment', 'invite'],
  connection,
  input: z.object({
    calendar: calendarField,
    title: field.text('Title', { example: 'Call with Jo' }).min(1),
    start: startField,
    end: timeField('End', 'An hour or a day later by default. For whole days, the day after the last').optional(),
    attendees: guestsField('Guests').optional(),
    ...detailFields,
    meet: field.boolean('Add a Google Meet call', more).default(false),
    repeat: field
      .text('Repeat', { description: 'A rule such as FREQ=WEEKLY;COUNT=10', ...more })
      .trim()
      .regex(/^((RRULE:)?FREQ=[\w=;,+-]+)?$/, 'Write a rule such as FREQ=WEEKLY;COUNT=10')
      .optional(),
  }),
  output: eventOutput,
  display,
  options,

  async run(input, { http, idempotencyKey }) {
    const { calendar, title, description, location, attendees, repeat } = input;
    // An event repeats by the clock of a zone, which an offset does not name.
    const timeZone = input.timeZone || (repeat ? await zoneOfCalendar(http, calendar) : undefined);
    const times = await readEventTimes(timeReader(http, { calendar, timeZone }), { ...input, timeZone });
    // Google refuses a second event with this id, so a repeated attempt makes none.
    const id = createHash('sha256').update(idempotencyKey).digest('hex').slice(0, 32);
    const json = {
      id,
      ...withoutBlanks({ summary: title, description, location }),
      ...times,
      attendees: attendees?.map((email) => ({ email })),
      recurrence: repeat ? [repeat.replace(/^(RRULE:)?/, 'RRULE:')] : undefined,
      conferenceData: input.meet
        ? { createRequest: { requestId: id, conferenceSolutionKey: { type: 'hangoutsMeet' } } }
        : undefined,
    };
    const query = { ...sendUpdates(input.notify), conferenceDataVersion: 1 };
    const made = await unlessStatus([409], http.json({ url: eventsUrl(calendar), query, json }, calendarEvent));
    return toEventOutput(made ?? (await http.json({ url: eventUrl(calendar, id) }, calendarEvent)));
  },
});

function lengthOf({ start, end }: CalendarEvent) {
  const between = (from = '', to = '') => Date.parse(to) - Date.parse(from);
  return start.date
    ? { days: between(start.date, end.date) / DAY_MS, milliseconds: 3_600_000 }
    : { days: 1, milliseconds: between(start.dateTime, end.dateTime) };
}

/** Google replaces the whole list, so those who stay are sent back as they are, with their answers. */
function changedGuests({ attendees }: CalendarEvent, add: string[], remove: string[]) {
  const isAmong = (emails: string[], email: string) =>
    emails.some((other) => other.toLowerCase() === email.toLowerCase());
  const kept = attendees.filter(({ email }) => !isAmong(remove, email));
  const keptEmails = kept.map(({ email }) => email);
  return [...kept, ...add.filter((email) => !isAmong(keptEmails, email)).map((email) => ({ email }))];
}

export const updateEvent = defineAction({
  slug: 'update-event',
  label: 'Update a Google Calendar event',
  description: 'Changes what you fill in, and leaves the rest',
  keywords: ['reschedule', 'move', 'edit', 'add guest'],
  connection,
  input: z.object({
    calendar: calendarField,
    eventId: eventIdField,
    title: field.text('Title').optional(),
    start: startField.optional(),
    end: timeField('End', 'By default the event stays as long as it was').optional(),
    addAttendees: guestsField('Add guests').default([]),
    removeAttendees: guestsField('Remove guests').default([]),
    ...detailFields,
  }),
  output: eventOutput,
  display,
  options,

  async run(input, { http }) {
    const { title, description, location, addAttendees, removeAttendees } = input;
    const url = eventUrl(input.calendar, input.eventId);
    const event = await http.json({ url }, calendarEvent);
    if (event.status === 'cancelled') throw new ActionError('The event has been cancelled');

    const start = input.start ?? (input.end && (event.start.dateTime ?? event.start.date));
    const json = {
      ...withoutBlanks({ summary: title, description, location }),
      ...(start && (await readEventTimes(timeReader(http, input), { ...input, start }, lengthOf(event)))),
      ...(addAttendees.length + removeAttendees.length > 0 && {
        attendees: changedGuests(event, addAttendees, removeAttendees),
      }),
    };
    if (Object.keys(json).length === 0) throw new ActionError('There is nothing to change. Fill in a field');
    // Unless it has changed since it was read, or a guest who was added meanwhile would be dropped.
    const request = {
      url,
      method: 'PATCH',
      query: sendUpdates(input.notify),
      headers: { 'if-match': event.etag },
      json,
    };
    const changed = await unlessStatus([412], http.json(request, calendarEvent));
    if (!changed) throw new ActionError('The event was changed by someone else just now', { retry: true });
    return toEventOutput(changed);
  },
});

export const deleteEvent = defineAction({
  slug: 'delete-event',
  label: 'Delete a Google Calendar event',
  description: 'Cancels an event, or one time of a repeating one',
  keywords: ['cancel', 'remove'],
  connection,
  input: z.object({ calendar: calendarField, eventId: eventIdField, notify: notifyField }),
  output: z.object({ id: z.string() }),
  options,

  async run({ calendar, eventId, notify }, { http }) {
    const request = { url: eventUrl(calendar, eventId), method: 'DELETE', query: sendUpdates(notify) };
    // 410 says that it has been deleted already, perhaps by an earlier attempt.
    await unlessStatus([410], http.json(request, z.undefined()));
    return { id: eventId };
  },
});

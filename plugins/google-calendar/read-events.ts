import { ActionError, collectPages, defineAction, field, limitField, PAGING_TIMEOUT_MS, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import {
  calendarChoices,
  calendarField,
  EACH_OCCURRENCE,
  eventOutput,
  listEvents,
  PAGE_SIZE,
  toEventOutput,
} from './events.ts';
import { readPeriod, timeField, timeReader, timeZoneField } from './times.ts';

const TO_HINT = 'A time, or a date for the end of that day';

export const findEvents = defineAction({
  slug: 'find-events',
  label: 'Find Google Calendar events',
  description: 'Gives the events of a period in order, with each time of those that repeat',
  keywords: ['list', 'agenda', 'search', 'upcoming', 'today'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    calendar: calendarField,
    from: timeField('From', 'A time or a date. Now by default').optional(),
    to: timeField('To', TO_HINT).optional(),
    search: field.text('Search for').optional(),
    limit: limitField(),
    timeZone: timeZoneField,
  }),
  output: z.object({ events: z.array(eventOutput), count: z.number(), hasMore: z.boolean() }),
  display: [{ as: 'table', path: 'events' }],
  options: { calendar: calendarChoices },

  async run(input, { http }) {
    const period = await readPeriod(timeReader(http, input), input.from, input.to);
    const query = {
      ...EACH_OCCURRENCE,
      ...period,
      q: input.search || undefined,
      timeZone: input.timeZone || undefined,
    };
    const { items, hasMore } = await collectPages(input.limit, async (pageToken, wanted) => {
      const page = await listEvents(http, input.calendar, {
        ...query,
        pageToken,
        maxResults: Math.min(wanted, PAGE_SIZE),
      });
      return { items: page.items, next: page.nextPageToken };
    });
    return { events: items.map(toEventOutput), count: items.length, hasMore };
  },
});

const busyTimes = z.array(z.object({ start: z.string(), end: z.string() }));
const freeBusy = z.object({
  calendars: z.record(
    z.string(),
    z.object({ busy: busyTimes.default([]), errors: z.array(z.object({ reason: z.string() })).default([]) }),
  ),
});

export const checkAvailability = defineAction({
  slug: 'check-availability',
  label: 'Check availability in Google Calendar',
  description: 'Says whether a calendar is free for a period, and when it is busy',
  keywords: ['free', 'busy', 'slot'],
  connection,
  input: z.object({
    calendar: calendarField,
    from: timeField('From', 'A time or a date', '2027-03-01T14:00'),
    to: timeField('To', TO_HINT, '2027-03-01T15:00'),
    timeZone: timeZoneField,
  }),
  output: z.object({ isFree: z.boolean(), busy: busyTimes }),
  options: { calendar: calendarChoices },

  async run(input, { http }) {
    const period = await readPeriod(timeReader(http, input), input.from, input.to);
    const json = { ...period, timeZone: input.timeZone || undefined, items: [{ id: input.calendar }] };
    const [answer] = Object.values((await http.json({ url: 'freeBusy', json }, freeBusy)).calendars);
    // A calendar that cannot be seen comes as a 200 with no busy times.
    if (!answer || answer.errors.length > 0)
      throw new ActionError(
        `Google could not look at the calendar "${input.calendar}": ${answer?.errors[0]?.reason ?? 'no answer'}`,
      );
    return { isFree: answer.busy.length === 0, busy: answer.busy };
  },
});

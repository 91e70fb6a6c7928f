import { allPages, type Choice, field, type Http, maybe, path, z } from '../_sdk/index.ts';

export const PAGE_SIZE = 2500;

export const calendarField = field
  .remoteSelect('Calendar', { description: 'Its id. Your own is "primary"' })
  .trim()
  .min(1)
  .default('primary');

const calendarPage = z.object({
  items: z
    .array(z.object({ id: z.string(), summary: z.string().optional(), summaryOverride: z.string().optional() }))
    .default([]),
  nextPageToken: z.string().optional(),
});

export async function calendarChoices({ http }: { http: Http }): Promise<Choice[]> {
  const calendars = await allPages(async (pageToken) => {
    const page = await http.json({ url: 'users/me/calendarList', query: { pageToken } }, calendarPage);
    return { items: page.items, next: page.nextPageToken };
  });
  return calendars.map(({ id, summary, summaryOverride }) => ({ value: id, label: summaryOverride ?? summary ?? id }));
}

const eventTime = z.object({
  date: z.string().optional(),
  dateTime: z.string().optional(),
  timeZone: z.string().optional(),
});

/** Of an event that was cancelled, Google may give the id alone. */
export const calendarEvent = z.object({
  id: z.string(),
  etag: z.string().optional(),
  status: z.string().default('confirmed'),
  summary: z.string().default(''),
  description: z.string().default(''),
  location: z.string().default(''),
  start: eventTime.default({}),
  end: eventTime.default({}),
  // Loose, since a change sends the whole list back.
  attendees: z
    .array(z.looseObject({ email: z.string().default(''), responseStatus: z.string().default('needsAction') }))
    .default([]),
  organizer: z.object({ email: z.string().optional() }).optional(),
  htmlLink: maybe(z.string()),
  hangoutLink: maybe(z.string()),
  recurringEventId: maybe(z.string()),
  created: z.string().optional(),
  updated: z.string().optional(),
});

export type CalendarEvent = z.output<typeof calendarEvent>;

export const eventOutput = z.object({
  id: z.string(),
  status: z.string(),
  title: z.string(),
  description: z.string(),
  location: z.string(),
  start: z.string().nullable(),
  end: z.string().nullable(),
  allDay: z.boolean(),
  attendees: z.array(z.object({ email: z.string(), response: z.string() })),
  organizer: z.string().nullable(),
  url: z.string().nullable(),
  meetUrl: z.string().nullable(),
  seriesId: z.string().nullable(),
});

export const toEventOutput = (event: CalendarEvent): z.output<typeof eventOutput> => ({
  id: event.id,
  status: event.status,
  title: event.summary,
  description: event.description,
  location: event.location,
  start: event.start.dateTime ?? event.start.date ?? null,
  end: event.end.dateTime ?? event.end.date ?? null,
  allDay: event.start.date !== undefined,
  attendees: event.attendees.map(({ email, responseStatus }) => ({ email, response: responseStatus })),
  organizer: event.organizer?.email ?? null,
  url: event.htmlLink,
  meetUrl: event.hangoutLink,
  seriesId: event.recurringEventId,
});

const eventPage = z.object({
  items: z.array(calendarEvent).default([]),
  timeZone: z.string().default('UTC'),
  nextPageToken: z.string().optional(),
  nextSyncToken: z.string().optional(),
});

export const eventsUrl = (calendar: string) => path`calendars/${calendar}/events`;
export const eventUrl = (calendar: string, id: string) => path`calendars/${calendar}/events/${id}`;

export const listEvents = (http: Http, calendar: string, query: Record<string, unknown>) =>
  http.json({ url: eventsUrl(calendar), query: { maxResults: PAGE_SIZE, ...query } }, eventPage);

/** For a list in which a repeating event is each of its times, in order. */
export const EACH_OCCURRENCE = { singleEvents: true, orderBy: 'startTime' };

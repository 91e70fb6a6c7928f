import { unlessStatus } from '../_google/errors.ts';
import { ActionError, defineTrigger, field, type PollContext, type PollPage, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import {
  type CalendarEvent,
  calendarChoices,
  calendarField,
  EACH_OCCURRENCE,
  eventOutput,
  listEvents,
  toEventOutput,
} from './events.ts';
import { loadLuxon } from './times.ts';

const TESTED_EVENTS = 5;
/** Covers the difference between our clock and Google's. */
const OVERLAP_MS = 10 * 60_000;
const MOST_MINUTES_BEFORE = 7 * 24 * 60;

type Event = z.output<typeof eventOutput>;

const options = { calendar: calendarChoices };

/** The next events, with the soonest last, as a test takes the last. */
async function upcoming({ http }: PollContext, calendar: string): Promise<Event[]> {
  const query = { ...EACH_OCCURRENCE, timeMin: new Date().toISOString(), maxResults: TESTED_EVENTS };
  return (await listEvents(http, calendar, query)).items.map(toEventOutput).reverse();
}

const syncCursor = z.object({ syncToken: z.string(), startedAt: z.number(), at: z.number() });
const syncPage = z.object({ pageToken: z.string(), isFull: z.boolean(), at: z.number() });

interface Change {
  event: Event;
  /** Whether the event was made after the trigger began. */
  isRecent: boolean;
}

/** Reads one page of what has changed. Without a token that holds, that means reading every event. */
async function readChanges(calendar: string, { http, cursor, page }: PollContext): Promise<PollPage<Change>> {
  const before = syncCursor.optional().parse(cursor);
  const { pageToken, at = Date.now(), ...going } = syncPage.partial().parse(page ?? {});
  const query = { showDeleted: true, pageToken };
  const changes =
    before && !going.isFull
      ? await unlessStatus([410], listEvents(http, calendar, { ...query, syncToken: before.syncToken }))
      : undefined;
  // The first poll wants only the token, which comes with the last page.
  const fields = before ? undefined : 'nextPageToken,nextSyncToken';
  const isFull = !changes;
  const resumes = going.isFull ? pageToken : undefined;
  const answer = changes ?? (await listEvents(http, calendar, { ...query, pageToken: resumes, fields }));

  const startedAt = before?.startedAt ?? at;
  const since = Math.max(startedAt, (before?.at ?? at) - OVERLAP_MS);
  const isChange = ({ updated = '' }: CalendarEvent) => !isFull || Date.parse(updated) >= since;
  const items = answer.items.filter(isChange).map((event) => ({
    id: event.id,
    version: event.status === 'cancelled' ? event.status : event.updated,
    // One time of a series that is moved gets an id of its own, and is no new event.
    data: {
      event: toEventOutput(event),
      isRecent: !event.recurringEventId && Date.parse(event.created ?? '') >= startedAt - 1000,
    },
  }));
  if (answer.nextPageToken) return { items, next: { pageToken: answer.nextPageToken, isFull, at } };
  const syncToken = answer.nextSyncToken;
  if (!syncToken) throw new ActionError('Google gave no token to go on from', { retry: true });
  return { items, cursor: syncToken === before?.syncToken ? undefined : { syncToken, startedAt, at } };
}

const CHANGES = ['created', 'updated', 'cancelled'] as const;

export const changedEvent = defineTrigger({
  slug: 'changed-event',
  label: 'New or changed Google Calendar event',
  description: 'Starts a run for each event that is created, updated or cancelled',
  keywords: ['booked', 'rescheduled', 'deleted', 'invited'],
  connection,
  every: '1m',
  input: z.object({ calendar: calendarField, on: field.select('When it is', [...CHANGES, 'any']).default('created') }),
  output: eventOutput.extend({ change: z.enum(CHANGES) }),
  options,

  async poll({ calendar }, context): Promise<PollPage<Change & { isSample?: boolean }>> {
    if (context.mode !== 'test') return readChanges(calendar, context);
    const events = await upcoming(context, calendar);
    return { items: events.map((event) => ({ id: event.id, data: { event, isRecent: true, isSample: true } })) };
  },

  complete({ event, isRecent, isSample }, { on }, { isNew }) {
    if (isSample) return { ...event, change: on === 'any' ? 'created' : on };
    let change: (typeof CHANGES)[number] = isNew && isRecent ? 'created' : 'updated';
    if (event.status === 'cancelled') change = 'cancelled';
    return on === 'any' || on === change ? { ...event, change } : undefined;
  },
});

export const eventStarting = defineTrigger({
  slug: 'event-starting',
  label: 'Google Calendar event starts',
  description: 'Starts a run when an event begins, or some minutes before',
  keywords: ['reminder', 'upcoming', 'before meeting'],
  connection,
  every: '1m',
  input: z.object({
    calendar: calendarField,
    minutesBefore: field.number('Minutes before').int().min(0).max(MOST_MINUTES_BEFORE).default(0),
  }),
  output: eventOutput,
  options,

  async poll({ calendar, minutesBefore }, context) {
    const toItem = (event: Event, start = 0) => ({ id: `${event.id} ${start}`, data: event });
    if (context.mode === 'test') return { items: (await upcoming(context, calendar)).map((event) => toItem(event)) };

    const { pageToken, at = Date.now() } = syncPage.partial().parse(context.page ?? {});
    // From the last poll on, so that a poll which comes late misses nothing. The seen ids keep out what that one gave.
    const from = z.number().default(at).parse(context.cursor);
    const until = at + minutesBefore * 60_000;
    // Google's bounds are exclusive, and in whole seconds.
    const period = { timeMin: new Date(from - 1000).toISOString(), timeMax: new Date(until + 1000).toISOString() };
    const page = await listEvents(context.http, calendar, { ...EACH_OCCURRENCE, ...period, pageToken });

    const { DateTime } = await loadLuxon();
    const items = page.items.map(toEventOutput).flatMap((event) => {
      const start = DateTime.fromISO(event.start ?? '', { zone: page.timeZone }).toMillis();
      return start >= from && start <= until ? [toItem(event, start)] : [];
    });
    return page.nextPageToken ? { items, next: { pageToken: page.nextPageToken, at } } : { items, cursor: at };
  },
});

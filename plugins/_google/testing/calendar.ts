import { randomUUID } from 'node:crypto';
import { DateTime } from 'luxon';
import { pageOf, refuse } from './refusals.ts';

const BASE = '/calendar/v3';
const CALENDAR = { id: 'me@example.com', summary: 'Work', timeZone: 'Europe/Oslo' };
const RFC_3339 = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;
const NOT_WITH_SYNC_TOKEN = ['orderBy', 'q', 'timeMin', 'timeMax', 'updatedMin'];

const millisOf = ({ date, dateTime }) => DateTime.fromISO(dateTime ?? date, { zone: CALENDAR.timeZone }).toMillis();
const withoutNulls = (fields) => Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null));

function checkTimes({ start, end, recurrence }) {
  for (const time of [start, end]) {
    if (!time || Boolean(time.date) === Boolean(time.dateTime)) refuse(400, 'Invalid start time.', 'invalid');
    if (time.dateTime && !RFC_3339.test(time.dateTime)) refuse(400, 'Bad Request');
    if (recurrence && time.dateTime && !time.timeZone) refuse(400, 'Missing time zone definition for start time.');
  }
  if (Boolean(start.date) !== Boolean(end.date))
    refuse(400, 'Start and end times must either both be date or both be dateTime.');
  if (millisOf(end) < millisOf(start)) refuse(400, 'The specified time range is empty.', 'timeRangeEmpty');
}

/** One calendar, in Oslo. A repeating event is kept with its rule, and is not expanded. */
export function fakeCalendar({ pageSize }) {
  const events = new Map();
  /** The count of changes when each event last changed. A sync token is such a count. */
  const changedAt = new Map();
  let [changes, oldestToken, clock] = [0, 0, 0];

  /** Makes or changes an event. */
  function put({ id = randomUUID().replaceAll('-', ''), ...fields }) {
    clock = Math.max(clock + 1, Date.now());
    const updated = new Date(clock).toISOString();
    const old = events.get(id) ?? {
      id,
      status: 'confirmed',
      created: updated,
      htmlLink: `https://calendar.google.com/event?eid=${id}`,
    };
    const times = ['start', 'end'].map((name) => [name, withoutNulls({ ...old[name], ...fields[name] })]);
    const event = { ...old, updated, ...fields, ...Object.fromEntries(times), etag: `"${++changes}"` };
    checkTimes(event);
    events.set(id, event);
    changedAt.set(id, changes);
    return event;
  }

  const isOurs = (id) => id === 'primary' || id === CALENDAR.id;
  const checkCalendar = ({ calendar }) => isOurs(calendar) || refuse(404, 'Not Found', 'notFound');
  const find = (params) => (checkCalendar(params) && events.get(params.id)) || refuse(404, 'Not Found', 'notFound');

  function within({ timeMin, timeMax }) {
    if ([timeMin, timeMax].some((time) => time && !RFC_3339.test(time))) refuse(400, 'Bad Request');
    if (Date.parse(timeMax) <= Date.parse(timeMin)) refuse(400, 'The specified time range is empty.', 'timeRangeEmpty');
    return ({ start, end }) => !(millisOf(end) <= Date.parse(timeMin) || millisOf(start) >= Date.parse(timeMax));
  }

  function list({ params, query }) {
    checkCalendar(params);
    const { syncToken, showDeleted, q, orderBy, fields } = query;
    if (syncToken && NOT_WITH_SYNC_TOKEN.some((name) => query[name])) refuse(400, 'Invalid sync token use');
    if (syncToken < oldestToken)
      refuse(410, 'Sync token is no longer valid, a full sync is required.', 'fullSyncRequired');
    if (orderBy === 'startTime' && query.singleEvents !== 'true')
      refuse(400, 'The requested ordering is not available for the particular query.');
    const found = [...events.values()]
      .filter(({ id, status }) =>
        syncToken ? changedAt.get(id) > syncToken : showDeleted === 'true' || status !== 'cancelled',
      )
      .filter(within(query))
      .filter(({ summary = '' }) => !q || summary.toLowerCase().includes(q.toLowerCase()));
    if (orderBy) found.sort((a, b) => millisOf(a.start) - millisOf(b.start));
    const { items, nextPageToken } = pageOf(found, query.pageToken, query.maxResults, pageSize);
    const shown = items.map((event) =>
      syncToken && event.status === 'cancelled' ? { id: event.id, status: event.status } : event,
    );
    const answer = {
      items: shown,
      timeZone: CALENDAR.timeZone,
      nextPageToken,
      nextSyncToken: nextPageToken || orderBy ? undefined : String(changes),
    };
    return fields ? Object.fromEntries(fields.split(',').map((name) => [name, answer[name]])) : answer;
  }

  function insert({ params, query, body }) {
    checkCalendar(params);
    if (body.id && !/^[a-v0-9]{5,1024}$/.test(body.id)) refuse(400, 'Invalid resource id value.', 'invalid');
    if (events.has(body.id)) refuse(409, 'The requested identifier already exists.', 'duplicate');
    const hasCall = query.conferenceDataVersion === '1' && body.conferenceData?.createRequest.requestId;
    return put({ ...body, hangoutLink: hasCall ? 'https://meet.google.com/abc-defg-hij' : undefined });
  }

  function freeBusy({ body }) {
    const busy = [...events.values()]
      .filter(({ status }) => status !== 'cancelled')
      .filter(within(body))
      .map(({ start, end }) => ({
        start: new Date(millisOf(start)).toISOString(),
        end: new Date(millisOf(end)).toISOString(),
      }));
    const answers = body.items.map(({ id }) => [
      id,
      isOurs(id) ? { busy } : { busy: [], errors: [{ reason: 'notFound' }] },
    ]);
    return { calendars: Object.fromEntries(answers) };
  }

  return {
    events,
    put,
    expireSyncTokens() {
      oldestToken = ++changes;
    },
    scopesFor: ({ method, url }) =>
      url.pathname.includes('/events') && method !== 'GET'
        ? ['calendar', 'calendar.events']
        : ['calendar', 'calendar.readonly'],
    routes: {
      [`GET ${BASE}/users/me/calendarList`]: () => ({ items: [CALENDAR] }),
      [`GET ${BASE}/calendars/{calendar}`]: ({ params }) => checkCalendar(params) && CALENDAR,
      [`GET ${BASE}/calendars/{calendar}/events`]: list,
      [`POST ${BASE}/calendars/{calendar}/events`]: insert,
      [`GET ${BASE}/calendars/{calendar}/events/{id}`]: ({ params }) => find(params),
      [`PATCH ${BASE}/calendars/{calendar}/events/{id}`]({ params, headers, body }) {
        const { id, etag } = find(params);
        if ((headers['if-match'] ?? etag) !== etag) refuse(412, 'Precondition Failed', 'conditionNotMet');
        return put({ ...body, id });
      },
      [`DELETE ${BASE}/calendars/{calendar}/events/{id}`]({ params }) {
        if (find(params).status === 'cancelled') refuse(410, 'Resource has been deleted', 'deleted');
        put({ id: params.id, status: 'cancelled' });
        return new Response(null, { status: 204 });
      },
      [`POST ${BASE}/freeBusy`]: freeBusy,
    },
  };
}

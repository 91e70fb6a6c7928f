import { afterEach, expect, test, vi } from 'vitest';
import { googleTests } from '../_google/testing/kit.ts';
import { checkAvailability, findEvents } from './read-events.ts';
import { changedEvent, eventStarting } from './triggers.ts';
import { createEvent, deleteEvent, updateEvent } from './write-events.ts';

const method = (pattern, name, result) => [
  pattern,
  `calendar_v3.Params$Resource$${name}`,
  `calendar_v3.Schema$${result}`,
];
const newGoogle = googleTests('google-calendar', {
  api: { calendar_v3: 'calendar' },
  methods: [
    method(/calendarList$/, 'Calendarlist$List', 'CalendarList'),
    method(/freeBusy$/, 'Freebusy$Query', 'FreeBusyResponse'),
    method(/^GET .*events$/, 'Events$List', 'Events'),
    method(/events$/, 'Events$Insert', 'Event'),
    method(/^PATCH/, 'Events$Patch', 'Event'),
    method(/^DELETE/, 'Events$Delete', 'Event'),
    method(/events/, 'Events$Get', 'Event'),
    method(/^GET/, 'Calendars$Get', 'Calendar'),
  ],
});

afterEach(() => vi.useRealTimers());

const at = (time) => ({ dateTime: `2027-03-01T${time}:00+01:00` });
const meeting = (summary, from, to, more) => ({ summary, start: at(from), end: at(to), ...more });

test.each([
  [{ start: '2027-07-01 14:30' }, '2027-07-01T14:30:00.000+02:00', '2027-07-01T15:30:00.000+02:00'],
  [{ start: '2027-03-28T01:30' }, '2027-03-28T01:30:00.000+01:00', '2027-03-28T03:30:00.000+02:00'],
  [
    { start: '2027-03-01T09:00', timeZone: 'Asia/Tokyo' },
    '2027-03-01T09:00:00.000+09:00',
    '2027-03-01T10:00:00.000+09:00',
  ],
  [
    { start: '2027-03-01T09:00Z', end: '2027-03-01T11:00' },
    '2027-03-01T09:00:00.000Z',
    '2027-03-01T11:00:00.000+01:00',
  ],
  [{ start: '2027-02-28' }, '2027-02-28', '2027-03-01'],
  [{ start: '2027-02-28', end: '2027-02-28' }, '2027-02-28', '2027-03-01'],
  [{ start: '2027-02-28', end: '2027-03-03' }, '2027-02-28', '2027-03-03'],
])('an event gets its times from %o', async (times, start, end) => {
  expect(await newGoogle().run(createEvent, { title: 'Call', ...times })).toMatchObject({ start, end });
});

test.each([
  [{ start: '01/03/2027' }, 'is not a time'],
  [{ start: '14:30' }, 'is not a time'],
  [{ start: '2027-02-30' }, 'is not a time'],
  [{ start: '2027-03-01', end: '2027-03-01T10:00' }, 'both as dates'],
  [{ start: '2027-03-01T10:00', end: '2027-03-01T09:00' }, 'end before it starts'],
  [{ start: '2027-03-01', timeZone: 'Oslo' }, 'not a time zone'],
])('the times %o are refused', async (times, message) => {
  await expect(newGoogle().run(createEvent, { title: 'Call', ...times })).rejects.toThrow(message);
});

test('a repeating event with a call is made once though the answer is lost, and can be deleted twice', async () => {
  const { google, step, run } = newGoogle();
  const creating = step(createEvent);
  const input = {
    title: 'Weekly',
    start: '2027-03-01T09:00+01:00',
    repeat: 'FREQ=WEEKLY',
    meet: true,
    attendees: 'jo@example.com',
  };
  google.loseNextAnswer(/^POST/);
  await expect(creating.run(input)).rejects.toMatchObject({ retry: true });
  const { id: eventId, meetUrl } = await creating.run(input);
  expect(meetUrl).toContain('meet.google.com');
  await run(deleteEvent, { eventId });
  await run(deleteEvent, { eventId });
  expect([...google.calendar.events.values()]).toMatchObject([
    { recurrence: ['RRULE:FREQ=WEEKLY'], status: 'cancelled' },
  ]);
  await expect(run(updateEvent, { eventId, title: 'Back' })).rejects.toThrow('cancelled');
});

test('an update keeps the length and what the guests have answered', async () => {
  const { google, run } = newGoogle();
  const attendees = ['jo', 'bo'].map((name) => ({ email: `${name}@example.com`, responseStatus: 'accepted' }));
  const { id: eventId } = google.calendar.put(meeting('Call', '09:00', '09:20', { attendees }));
  const guests = { addAttendees: 'JO@example.com, cy@example.com', removeAttendees: 'bo@example.com' };
  expect(await run(updateEvent, { eventId, start: '2027-03-02T15:00', ...guests })).toMatchObject({
    title: 'Call',
    end: '2027-03-02T15:20:00.000+01:00',
    attendees: [
      { email: 'jo@example.com', response: 'accepted' },
      { email: 'cy@example.com', response: 'needsAction' },
    ],
  });
  expect(await run(updateEvent, { eventId, start: '2027-03-05' })).toMatchObject({ allDay: true, end: '2027-03-06' });

  const both = await Promise.allSettled(
    ['a', 'b'].map((name) => run(updateEvent, { eventId, addAttendees: `${name}@x.io` })),
  );
  expect(both.flatMap(({ reason }) => reason ?? [])).toMatchObject([{ retry: true }]);
});

test("a day's events come in order, and a calendar that cannot be seen is not free", async () => {
  const { google, run, step } = newGoogle({ pageSize: 2 });
  for (const [summary, from, to] of [
    ['C', '23:30', '23:45'],
    ['A', '00:10', '00:20'],
    ['B', '12:00', '13:00'],
  ])
    google.calendar.put(meeting(summary, from, to));
  google.calendar.put({ summary: 'Next day', start: { date: '2027-03-02' }, end: { date: '2027-03-03' } });
  const { events } = await run(findEvents, { from: '2027-03-01', to: '2027-03-01' });
  expect(events.map(({ title }) => title)).toEqual(['A', 'B', 'C']);

  const isFree = async (from, more) =>
    (await run(checkAvailability, { from: `2027-03-01T${from}`, to: '2027-03-01T14:00', ...more })).isFree;
  expect([await isFree('12:59'), await isFree('13:00')]).toEqual([false, true]);
  await expect(isFree('13:00Z', { calendar: 'jo@example.com', to: '2027-03-02T00:00Z' })).rejects.toThrow('notFound');
  expect(await step(findEvents).choices('calendar')).toEqual([{ value: 'me@example.com', label: 'Work' }]);
});

test.each([false, true])('the trigger names each change, when the sync token has expired: %s', async (expires) => {
  const { google, trigger } = newGoogle({ pageSize: 2 });
  const { put, expireSyncTokens } = google.calendar;
  const long = { created: '2020-01-01T00:00:00Z', updated: '2020-01-01T00:00:00Z' };
  const olds = [1, 2, 3].map((number) =>
    put(meeting(`Old ${number}`, '09:00', '10:00', { id: `old${number}`, ...long })),
  );
  const watchers = [{ on: 'any' }, {}].map((config) => trigger(changedEvent, config));
  const poll = () =>
    Promise.all(
      watchers.map(async (watcher) => (await watcher.poll()).map(({ id, change }) => `${id} ${change}`).join()),
    );
  await poll();
  put({ id: olds[0].id, summary: 'Moved' });
  put({ id: olds[1].id, status: 'cancelled' });
  put(meeting('New', '11:00', '12:00', { id: 'new' }));
  if (expires) expireSyncTokens();
  expect(await poll()).toEqual(['old1 updated,old2 cancelled,new created', 'new created']);
  put({ id: 'new', summary: 'Renamed' });
  expect([await poll(), await poll()]).toEqual([
    ['new updated', ''],
    ['', ''],
  ]);
});

test('an event that is about to start is given once, also after a late poll, and again when it is moved', async () => {
  const { google, trigger } = newGoogle({ pageSize: 1 });
  const { put } = google.calendar;
  const watcher = trigger(eventStarting, { minutesBefore: 10 });
  async function pollAt(time) {
    vi.useFakeTimers({ toFake: ['Date'], now: new Date(at(time).dateTime) });
    return (await watcher.poll()).map(({ title }) => title).join();
  }
  put(meeting('Under way', '07:00', '20:00'));
  const first = put(meeting('First', '09:00', '10:00'));
  put(meeting('Short', '09:30', '09:35'));
  put({ summary: 'Holiday', start: { date: '2027-03-02' }, end: { date: '2027-03-03' } });
  const seen = [];
  for (const time of ['08:00', '08:49', '08:50', '08:55', '09:45']) seen.push(await pollAt(time));
  put({ id: first.id, start: at('11:00'), end: at('12:00') });
  for (const time of ['10:50', '23:49', '23:50']) seen.push(await pollAt(time));
  expect(seen).toEqual(['', '', 'First', '', 'Short', 'First', '', 'Holiday']);
  expect((await watcher.test()).at(-1).title).toBe('Holiday');
});

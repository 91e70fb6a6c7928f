import { expect, test } from 'vitest';
import { checkSchedule, latestInstant, nextInstant } from './cron.ts';

const MINUTE = 60_000;
const DAY = 86_400_000;

/** The instants from `from` up to `to`. */
function between(cron, timezone, from, to) {
  const instants = [];
  const after = (time) => nextInstant({ cron, timezone }, time);
  for (let time = after(Date.parse(from) - 1); time < Date.parse(to); time = after(time)) instants.push(time);
  return instants;
}

const shown = (instants) => instants.map((time) => new Date(time).toISOString().slice(5, 16));

test.each([
  ['30 2 * * *', 'America/New_York', '2027-03-14', '2027-03-15', ['03-14T07:00']],
  ['30 1 * * *', 'America/New_York', '2027-11-07', '2027-11-08', ['11-07T05:30']],
  [
    '0,30 1,2 * * *',
    'America/New_York',
    '2027-11-07',
    '2027-11-08',
    ['11-07T05:00', '11-07T05:30', '11-07T07:00', '11-07T07:30'],
  ],
  ['0 9 * * 1', 'Asia/Kolkata', '2027-01-01', '2027-01-08', ['01-04T03:30']],
  ['0 0 13 * fri', 'UTC', '2027-01-07', '2027-01-16', ['01-08T00:00', '01-13T00:00', '01-15T00:00']],
  ['0 0 */2 * MON', 'UTC', '2027-01-01', '2027-02-01', ['01-11T00:00', '01-25T00:00']],
  ['0 0 1-3 * */7', 'UTC', '2027-01-01', '2027-03-01', ['01-03T00:00']],
  ['0 0 * * 6-7', 'UTC', '2027-01-01', '2027-01-08', ['01-02T00:00', '01-03T00:00']],
  [' @Weekly ', 'UTC', '2027-01-01', '2027-01-08', ['01-03T00:00']],
])('"%s" in %s from %s to %s', (cron, timezone, from, to, expected) => {
  expect(shown(between(cron, timezone, from, to))).toEqual(expected);
});

test('a schedule with a star keeps its pace when the clocks go back', () => {
  expect(between('*/15 * * * *', 'Europe/London', '2027-10-31T00:00Z', '2027-10-31T02:00Z')).toHaveLength(8);
});

test.each([
  ['America/New_York', '2027-03-14T07:00Z'],
  ['America/New_York', '2027-11-07T06:00Z'],
  ['Australia/Lord_Howe', '2027-04-03T15:00Z'],
  ['America/Santiago', '2027-09-05T04:00Z'],
])(
  'around the change in %s at %s, next and latest agree with the list of instants from any moment',
  (timezone, change) => {
    const at = Date.parse(change);
    for (const cron of ['30 1 * * *', '30 2 * * *', '0 0 * * *', '*/20 * * * *', '15,45 0-3 * * *']) {
      const all = between(cron, timezone, new Date(at - 2 * DAY).toISOString(), new Date(at + 2 * DAY).toISOString());
      for (let time = at - 120 * MINUTE; time <= at + 120 * MINUTE; time += 15 * MINUTE) {
        const found = [latestInstant({ cron, timezone }, all[0], time), nextInstant({ cron, timezone }, time)];
        expect(shown(found), `${cron} at ${shown([time])}`).toEqual(
          shown([all.findLast((instant) => instant <= time), all.find((instant) => instant > time)]),
        );
      }
    }
  },
);

test.each([
  ['0 0 9 * * *', /has 6/],
  ['0 9 L * *', /day of month "L"/],
  ['0 9 15W * *', /"15W"/],
  ['0 9 * * 5#2', /day of week "5#2"/],
  ['0 9 ? * 1', /"\?"/],
  ['0 9 1 * +1', /"\+1"/],
  ['5/15 * * * *', /minute "5\/15"/],
  ['@reboot', /@hourly/],
  ['60 * * * *', /minute/],
  ['*/0 * * * *', /never fires/],
  ['0 0 30 2 *', /never fires/],
])('"%s" is refused', (cron, message) => {
  expect(checkSchedule({ cron, timezone: 'UTC' })).toEqual({ field: 'cron', message: expect.stringMatching(message) });
});

test('an unknown zone is refused', () => {
  expect(checkSchedule({ cron: '0 9 * * *', timezone: 'Mars/Olympus' }).field).toBe('timezone');
});

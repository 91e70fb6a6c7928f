import { Cron } from 'croner';
import { messageOf } from '../../../plugins/_sdk/index.ts';
import type { Issue } from '../../workflow/issues.ts';

export interface Schedule {
  cron: string;
  timezone: string;
}

const MINUTE_MS = 60_000;
/** How far clocks are set back, anywhere. */
const SETBACKS_MS = [30, 60, 120].map((minutes) => minutes * MINUTE_MS);

const NICKNAMES = new Map([
  ['@yearly', '0 0 1 1 *'],
  ['@annually', '0 0 1 1 *'],
  ['@monthly', '0 0 1 * *'],
  ['@weekly', '0 0 * * 0'],
  ['@daily', '0 0 * * *'],
  ['@midnight', '0 0 * * *'],
  ['@hourly', '0 * * * *'],
]);

function listOf(names?: string): RegExp {
  const value = names ? `(\\d+|${names})` : '\\d+';
  const item = `(${value}|(\\*|${value}-${value})(/\\d+)?)`;
  return new RegExp(`^${item}(,${item})*$`);
}

// croner also reads L, W, #, ? and +, which other schedulers read differently or not at all.
const FIELDS = [
  { name: 'minute', pattern: listOf() },
  { name: 'hour', pattern: listOf() },
  { name: 'day of month', pattern: listOf() },
  { name: 'month', pattern: listOf('jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec') },
  { name: 'day of week', pattern: listOf('sun|mon|tue|wed|thu|fri|sat') },
];

function fieldsOf(cron: string): string[] {
  const text = cron.trim().toLowerCase();
  return (NICKNAMES.get(text) ?? text).split(/\s+/);
}

const clocks = new Map<string, Intl.DateTimeFormat>();

/** Throws for a zone that does not exist. */
function clockIn(timeZone: string): Intl.DateTimeFormat {
  const clock = clocks.get(timeZone) ?? new Intl.DateTimeFormat('en', { timeZone, timeStyle: 'short' });
  clocks.set(timeZone, clock);
  return clock;
}

/** Whether the clocks were set back, and show this time for the second time. */
function isRepeatedTime(timezone: string, instant: number): boolean {
  const clock = clockIn(timezone);
  const shown = clock.format(instant);
  return SETBACKS_MS.some((setback) => clock.format(instant - setback) === shown);
}

/** The first scheduled instant after `after`. */
export function nextInstant({ cron, timezone }: Schedule, after: number): number {
  const fields = fieldsOf(cron);
  const [anyMinute, anyHour, anyDay, , anyWeekday] = fields.map((field) => field.startsWith('*'));
  // In Unix cron, either day field is enough only when neither starts with a star.
  const pattern = new Cron(fields.join(' '), { timezone, mode: '5-part', domAndDow: anyDay || anyWeekday });
  // And a job at set times runs once when the clocks go back, while one with a star keeps its pace.
  const hasSetTimes = !anyMinute && !anyHour;
  let instant = after;
  do {
    const next = pattern.nextRun(new Date(instant));
    if (!next) throw new Error('no date matches it');
    instant = next.getTime();
  } while (hasSetTimes && isRepeatedTime(timezone, instant));
  return instant;
}

/**
 * The last scheduled instant at or before `time`, given one such instant.
 * It is found by halving with `nextInstant`, so that the two can never disagree about a clock change.
 */
export function latestInstant(schedule: Schedule, known: number, time: number): number {
  let latest = known;
  let bound = time;
  for (let next = nextInstant(schedule, latest); next <= time; next = nextInstant(schedule, latest)) {
    const middle = Math.floor((next + bound) / 2);
    const beyond = nextInstant(schedule, middle);
    if (beyond > time) bound = middle;
    latest = beyond > time ? next : beyond;
  }
  return latest;
}

function checkCron(schedule: Schedule): string | undefined {
  const fields = fieldsOf(schedule.cron);
  if (fields[0]?.startsWith('@')) return `"${schedule.cron}" is not one of ${[...NICKNAMES.keys()].join(', ')}`;
  if (fields.length !== FIELDS.length) {
    return `A cron expression has 5 fields, and this has ${fields.length}. Write minute, hour, day of month, month, day of week`;
  }
  for (const [index, { name, pattern }] of FIELDS.entries()) {
    if (pattern.test(fields[index] ?? '')) continue;
    const written = schedule.cron.trim().split(/\s+/)[index];
    return `The ${name} "${written}" is not Unix cron. Use *, a value, a range such as 1-5, a step such as */2, or a list of these`;
  }
  try {
    nextInstant(schedule, Date.now());
    return undefined;
  } catch (error) {
    return `"${schedule.cron}" never fires: ${messageOf(error).replace(/^CronPattern: /, '')}`;
  }
}

export function checkSchedule(schedule: Schedule): Omit<Issue, 'node'> | undefined {
  try {
    clockIn(schedule.timezone);
  } catch {
    const message = `"${schedule.timezone}" is not a time zone. Use an IANA name such as Europe/London`;
    return { field: 'timezone', message };
  }
  const message = checkCron(schedule);
  return message ? { field: 'cron', message } : undefined;
}

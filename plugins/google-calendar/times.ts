import { ActionError, field, type Http, path, z } from '../_sdk/index.ts';

const DATE = /^\d{4}-\d\d-\d\d$/;
const DATE_AND_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d/;
const OFFSET = /(Z|[+-]\d\d(:?\d\d)?)$/i;

export const timeField = (title: string, description: string, example?: string) =>
  field.text(title, { description, example }).trim().min(1);

export const timeZoneField = field
  .text('Time zone', {
    description: "For times without an offset, such as Europe/Oslo. The calendar's by default",
    group: 'More',
  })
  .trim()
  .optional();

export const isDate = (text: string) => DATE.test(text);
export const loadLuxon = () => import('luxon');

export async function zoneOfCalendar(http: Http, calendar: string): Promise<string> {
  return (await http.json({ url: path`calendars/${calendar}` }, z.object({ timeZone: z.string() }))).timeZone;
}

/** Gives a function that reads a date or a time. One without an offset is in `timeZone`, or else the calendar's. */
export function timeReader(http: Http, { calendar, timeZone }: { calendar: string; timeZone?: string }) {
  let zone = timeZone || undefined;
  return async (name: string, text: string) => {
    const { DateTime, IANAZone } = await loadLuxon();
    if (timeZone && !IANAZone.isValidZone(timeZone))
      throw new ActionError(`${JSON.stringify(timeZone)} is not a time zone. Write one such as Europe/Oslo`);
    const isWellFormed = isDate(text) || DATE_AND_TIME.test(text);
    const hasOffset = !isDate(text) && OFFSET.test(text);
    if (isWellFormed && !hasOffset) zone ??= await zoneOfCalendar(http, calendar);
    const time = DateTime.fromISO(text.replace(' ', 'T'), { zone, setZone: true });
    if (isWellFormed && time.isValid) return time;
    throw new ActionError(
      `${JSON.stringify(text.slice(0, 100))} in "${name}" is not a time. Write 2027-03-01 or 2027-03-01T14:30`,
    );
  };
}

export type TimeReader = ReturnType<typeof timeReader>;

/** A date as the end of a period takes in that whole day. */
export async function readPeriod(read: TimeReader, from: string | undefined, to: string | undefined) {
  const start = from ? await read('from', from) : (await loadLuxon()).DateTime.utc();
  const end = to ? (await read('to', to)).plus({ days: isDate(to) ? 1 : 0 }) : undefined;
  if (end && end <= start) throw new ActionError('"to" has to be later than "from", which is now unless it is set');
  return { timeMin: start.toISO(), timeMax: end?.toISO() };
}

/**
 * An event's start and end as Google takes them. Dates make an event of whole days, which ends as `end` begins.
 * Without an end, it lasts as many days or milliseconds as `length` says.
 */
export async function readEventTimes(
  read: TimeReader,
  given: { start: string; end?: string; timeZone?: string },
  length = { days: 1, milliseconds: 3_600_000 },
) {
  const isAllDay = isDate(given.start);
  if (given.end && isDate(given.end) !== isAllDay)
    throw new ActionError('Give "start" and "end" both as dates, or both with a time');
  const start = await read('start', given.start);
  const lastsOneDay = isAllDay && given.end === given.start;
  const end = given.end
    ? (await read('end', given.end)).plus({ days: lastsOneDay ? 1 : 0 })
    : start.plus(isAllDay ? { days: length.days } : { milliseconds: length.milliseconds });
  if (end < start) throw new ActionError('The event would end before it starts');

  // The nulls clear what an event of the other kind had.
  const toGoogle = (time: typeof start) =>
    isAllDay
      ? { date: time.toISODate(), dateTime: null }
      : { date: null, dateTime: time.toISO(), timeZone: given.timeZone || undefined };
  return { start: toGoogle(start), end: toGoogle(end) };
}

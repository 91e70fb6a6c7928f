// The one reader of times. It imports nothing, so that the document's checks can use it in the browser too.

export interface ParsedTime {
  /** Since 1970. A time without an offset is counted as UTC. */
  milliseconds: number;
  /** False for a date or a time of day that names no offset, and so belongs to whichever zone the caller has. */
  hasOffset: boolean;
}

export const TIME_HINT = 'Write an ISO 8601 time, such as 2030-01-31T09:00:00Z, or read it with parseDate()';

const LONGEST_TEXT = 120;
const END_OF_YEAR_9999 = 253_402_300_800_000;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');
/** The names that mail defines, and others that have one meaning. BST and IST have several. */
const OFFSET_HOURS = new Map(
  Object.entries({
    ...{ z: 0, ut: 0, utc: 0, gmt: 0, wet: 0, west: 1, cet: 1, cest: 2, eet: 2, eest: 3, jst: 9 },
    ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
  }),
);

const WEEKDAY = /(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ?)?/.source;
const MONTH_AND_DAY = /(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?/.source;
const CLOCK = /(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?(?: ?(?<half>[ap]m))?/
  .source;
const ZONE = /(?: ?(?<zone>(?:gmt|utc)?[+-]\d\d?(?::?\d\d)?|[a-z]{1,4}))?/.source;
const TIME_OF_DAY = `(?:(?:t|,? (?:at )?)${CLOCK}${ZONE})?`;

/** Only spellings with one meaning. 01/02/2030 has two. */
const FORMS = [
  // ISO 8601, SQL, and the same with slashes.
  `(?<year>\\d{4})[-/](?<month>\\d\\d?)[-/](?<day>\\d\\d?)${TIME_OF_DAY}`,
  // ISO 8601 without separators, as calendars write it.
  `(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)t(?<hour>\\d\\d)(?<minute>\\d\\d)(?<second>\\d\\d)?${ZONE}`,
  // Mail, HTTP, cookies and feeds.
  `${WEEKDAY}(?<day>\\d\\d?)(?:st|nd|rd|th)?[ -](?<month>[a-z]{3,9}),?[ -](?<year>\\d{4}|\\d\\d)${TIME_OF_DAY}`,
  // American prose, and JavaScript's own text for a date.
  `${WEEKDAY}${MONTH_AND_DAY},? (?<year>\\d{4})${TIME_OF_DAY}`,
  // C's asctime, which HTTP also allows.
  `${WEEKDAY}${MONTH_AND_DAY} ${CLOCK}${ZONE} (?<year>\\d{4})`,
].map((form) => new RegExp(`^${form}$`));

/** Seconds have 9 or 10 digits from 1973 to 2286. As milliseconds, those would all be early in 1970. */
function fromNumber(count: number): ParsedTime | undefined {
  const isSeconds = count >= 1e8 && count < 1e10;
  const milliseconds = isSeconds ? Math.round(count * 1000) : count;
  return Math.abs(milliseconds) < END_OF_YEAR_9999 ? { milliseconds, hasOffset: true } : undefined;
}

function offsetMinutes(zone: string): number {
  const [, sign, hours, minutes = '0'] = /([+-])(\d\d?):?(\d\d)?$/.exec(zone.replace(/([+-])(\d{3})$/, '$10$2')) ?? [];
  if (!sign) return (OFFSET_HOURS.get(zone) ?? Number.NaN) * 60;
  if (Number(hours) > 23 || Number(minutes) > 59) return Number.NaN;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

function toHour(written: number, half: string | undefined): number {
  if (!half) return written;
  return written >= 1 && written <= 12 ? (written % 12) + (half === 'pm' ? 12 : 0) : Number.NaN;
}

function fromParts(parts: Record<string, string | undefined>): ParsedTime | undefined {
  const { year = '', month = '', day = '', hour = '0', minute = '00', second = '00', fraction = '0' } = parts;
  const twoDigits = (value: number | string) => String(value).padStart(2, '0');
  const fullYear = year.length === 4 ? year : `${Number(year) < 50 ? 20 : 19}${year}`;
  const monthNumber = Number(month) || MONTHS.findIndex((name) => name.startsWith(month)) + 1;
  const date = `${fullYear}-${twoDigits(monthNumber)}-${twoDigits(day)}`;
  // Date rolls 30 February over into March.
  if (!new Date(`${date}T00:00Z`).toJSON()?.startsWith(date)) return undefined;

  const clock = `${twoDigits(toHour(Number(hour), parts.half))}:${minute}:${second}.${fraction.padEnd(3, '0').slice(0, 3)}`;
  const milliseconds = Date.parse(`${date}T${clock}Z`) - offsetMinutes(parts.zone ?? 'z') * 60_000;
  return Number.isNaN(milliseconds) ? undefined : { milliseconds, hasOffset: parts.zone !== undefined };
}

/** As `readTime`, for a caller that has a zone for times without an offset. */
export function parseTime(value: unknown): ParsedTime | undefined {
  if (typeof value === 'number') return fromNumber(value);
  if (typeof value !== 'string' || value.length > LONGEST_TEXT) return undefined;
  // Mail and JavaScript add the zone's name in brackets.
  const text = value
    .trim()
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/(?<=\d{4}|gmt) \([^()]*\)$/, '');
  if (/^[1-9](\d{8,9}(\.\d+)?|\d{11,12})$/.test(text)) return fromNumber(Number(text));
  for (const form of FORMS) {
    const parts = form.exec(text)?.groups;
    if (parts) return fromParts(parts);
  }
  return undefined;
}

/**
 * Milliseconds since 1970, or undefined for what is no time. It reads ISO 8601, the dates of SQL, mail and HTTP,
 * and Unix seconds or milliseconds. A time without an offset is UTC.
 */
export const readTime = (value: unknown): number | undefined => parseTime(value)?.milliseconds;

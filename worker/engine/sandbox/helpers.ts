import { Buffer } from 'node:buffer';
import { createHash, createHmac } from 'node:crypto';
import { DateTime, type DateTimeMaybeValid, type DateTimeUnit, type DurationLike } from 'luxon';
import { parseTime, TIME_HINT } from '../../../plugins/_sdk/values/time.ts';
import { describeMisreadZone } from '../../../plugins/_sdk/values/zones.ts';
import { DURATION_HINT, parseDuration } from '../../workflow/duration.ts';
import type { HelperName } from '../../workflow/template/globals.ts';
import { checkedFormat } from './date-format.ts';
import { expectType, mergeDeep, splitItems, toItems, toType } from './value-helpers.ts';

// These run on the host, since QuickJS has no Intl and no crypto. Arguments and results cross as JSON.

type Time = string | number;
type Digest = 'hex' | 'base64' | 'base64url';

const DAY_MS = 86_400_000;

function valid(time: DateTimeMaybeValid, what: unknown): DateTime<true> {
  if (time.isValid) return time;
  if (time.invalidReason === 'unsupported zone')
    throw new Error(`${time.invalidExplanation}. Use an IANA name, such as Europe/Paris`);
  throw new Error(
    `${JSON.stringify(what)} is not a time that can be read: ${time.invalidExplanation ?? time.invalidReason}`,
  );
}

function inZone(zone: string | null | undefined): { zone: string } {
  const problem = describeMisreadZone(zone);
  if (problem) throw new Error(problem);
  return { zone: zone ?? 'UTC' };
}

function toTime(time: Time, zone?: string | null): DateTime<true> {
  const options = inZone(zone);
  const parsed = parseTime(time);
  if (parsed?.hasOffset) return valid(DateTime.fromMillis(parsed.milliseconds, options), time);
  // Luxon also knows ISO 8601's rarer forms, such as a week or a time of day alone.
  const local = parsed ? new Date(parsed.milliseconds).toISOString().slice(0, -1) : String(time);
  const read = DateTime.fromISO(local, options);
  if (read.invalidReason === 'unparsable') throw new Error(`${JSON.stringify(time)} is not a time. ${TIME_HINT}`);
  return valid(read, time);
}

function formatDate(time: Time, format = 'yyyy-MM-dd', zone?: string, locale = 'en-US'): string {
  // A few milliseconds make sense as a length of time. With a year, this is a spreadsheet's day or 20300131.
  if (typeof time === 'number' && time > 0 && time < DAY_MS && /y/.test(format))
    throw new Error(`${time} is too small for a date in seconds or milliseconds since 1970. ${TIME_HINT}`);
  return toTime(time, zone).toFormat(checkedFormat(format), { locale });
}

function formatNumber(value: number, options: Intl.NumberFormatOptions | null = null, locale = 'en-US'): string {
  if (Number.isNaN(Number(value))) throw new Error(`${JSON.stringify(value)} is not a number such as 1234.5`);
  return new Intl.NumberFormat(locale, options ?? {}).format(value);
}

function toDuration(amount: string | DurationLike): DurationLike {
  if (typeof amount !== 'string') return amount;
  const milliseconds = parseDuration(amount.replace(/^-/, ''));
  if (milliseconds === undefined) throw new Error(`"${amount}" is not a duration. ${DURATION_HINT}`);
  return amount.startsWith('-') ? -milliseconds : milliseconds;
}

const textOf = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));

export const helpers = {
  now: (zone?: string) => toTime(Date.now(), zone).toISO(),
  formatDate,
  parseDate: (text: string, format: string, zone = 'UTC') =>
    valid(DateTime.fromFormat(text, checkedFormat(format), inZone(zone)), text).toISO(),
  addTime: (time: Time, amount: string | DurationLike, zone?: string) =>
    toTime(time, zone).plus(toDuration(amount)).toISO(),
  startOf: (time: Time, unit: DateTimeUnit, zone?: string) => toTime(time, zone).startOf(unit).toISO(),
  formatNumber,
  toBase64: (value: unknown) => Buffer.from(textOf(value)).toString('base64'),
  fromBase64(text: string) {
    if (!/^[\w+/\s-]*={0,2}\s*$/.test(text)) throw new Error('The text is not base64');
    return Buffer.from(text, 'base64').toString('utf8');
  },
  hash: (value: unknown, algorithm = 'sha256', digest: Digest = 'hex') =>
    createHash(algorithm).update(textOf(value)).digest(digest),
  hmac: (value: unknown, key: string, algorithm = 'sha256', digest: Digest = 'hex') =>
    createHmac(algorithm, key).update(textOf(value)).digest(digest),
  uuid: () => crypto.randomUUID(),
  toType,
  expectType,
  toItems,
  splitItems,
  mergeDeep,
} satisfies Record<HelperName, (...values: never[]) => unknown>;

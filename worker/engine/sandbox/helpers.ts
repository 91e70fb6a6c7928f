import { Buffer } from 'node:buffer';
import { createHash, createHmac } from 'node:crypto';
import { DateTime, type DateTimeMaybeValid, type DateTimeUnit, type DurationLike } from 'luxon';
import { DURATION_HINT, parseDuration } from '../../workflow/duration.ts';
import type { HelperName } from '../../workflow/template/globals.ts';

// These run on the host, since QuickJS has no Intl and no crypto. Arguments and results cross as JSON.

type Time = string | number;
type Digest = 'hex' | 'base64' | 'base64url';

function valid(time: DateTimeMaybeValid, what: unknown): DateTime<true> {
  if (time.isValid) return time;
  if (time.invalidReason === 'unsupported zone')
    throw new Error(`${time.invalidExplanation}. Use an IANA name, such as Europe/Paris`);
  throw new Error(
    `${JSON.stringify(what)} is not a time that can be read: ${time.invalidExplanation ?? time.invalidReason}`,
  );
}

function toTime(time: Time, zone?: string | null): DateTime<true> {
  const options = { zone: zone ?? 'UTC' };
  return valid(
    typeof time === 'number' ? DateTime.fromMillis(time, options) : DateTime.fromISO(String(time), options),
    time,
  );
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
  formatDate: (time: Time, format = 'yyyy-MM-dd', zone?: string, locale = 'en-US') =>
    toTime(time, zone).toFormat(format, { locale }),
  parseDate: (text: string, format: string, zone = 'UTC') =>
    valid(DateTime.fromFormat(text, format, { zone }), text).toISO(),
  addTime: (time: Time, amount: string | DurationLike, zone?: string) =>
    toTime(time, zone).plus(toDuration(amount)).toISO(),
  startOf: (time: Time, unit: DateTimeUnit, zone?: string) => toTime(time, zone).startOf(unit).toISO(),
  formatNumber: (value: number, options: Intl.NumberFormatOptions | null = null, locale = 'en-US') =>
    new Intl.NumberFormat(locale, options ?? {}).format(value),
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
} satisfies Record<HelperName, (...values: never[]) => unknown>;

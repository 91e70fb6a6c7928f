import { Unconvertible } from '../source/unconvertible.ts';
import { type Code, type Fields, isFields, js, typed, type Value } from '../syntax/code.ts';
import type { ExpressionScope } from './scope.ts';
import { Builtin, fixedText, type Method, type Term, toValue } from './term.ts';

// Luxon's DateTime, rewritten to Runnel's helpers. A time stays ISO text, and its zone is known during the import.

export interface Time {
  value: Value;
  zone: Value;
  locale?: Value;
  /** The value is ISO text in the zone already, as the helpers give it. */
  isInZone?: boolean;
}

const NUMBER_TOKENS = {
  year: 'y',
  quarter: 'q',
  month: 'M',
  day: 'd',
  hour: 'H',
  minute: 'm',
  second: 's',
  millisecond: 'S',
  weekday: 'c',
  weekNumber: 'W',
  weekYear: 'kkkk',
  ordinal: 'o',
};
const TEXT_TOKENS = {
  monthLong: 'LLLL',
  monthShort: 'LLL',
  weekdayLong: 'cccc',
  weekdayShort: 'ccc',
  offsetNameShort: 'ZZZZ',
};
const FORMATS = {
  toISODate: 'yyyy-MM-dd',
  toSQLDate: 'yyyy-MM-dd',
  toSQL: 'yyyy-MM-dd HH:mm:ss.SSS ZZ',
  toISOTime: 'HH:mm:ss.SSSZZ',
  toRFC2822: 'EEE, dd LLL yyyy HH:mm:ss ZZZ',
};
/** Luxon's presets for `toLocaleString`, as the tokens that give the same text. */
const PRESETS = {
  DATE_SHORT: 'D',
  DATE_MED: 'DD',
  DATE_FULL: 'DDD',
  DATE_HUGE: 'DDDD',
  TIME_SIMPLE: 't',
  TIME_WITH_SECONDS: 'tt',
  TIME_24_SIMPLE: 'T',
  TIME_24_WITH_SECONDS: 'TT',
  DATETIME_SHORT: 'f',
  DATETIME_MED: 'ff',
  DATETIME_FULL: 'fff',
  DATETIME_HUGE: 'ffff',
};
const UNIT_MS: Record<string, number> = {
  millisecond: 1,
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: 86_400_000,
  week: 604_800_000,
};
/** The value of each unit that `startOf` leaves. */
const FIRST = { month: 1, day: 1, hour: 0, minute: 0, second: 0, millisecond: 0 };

const mapValues = <From, To>(record: Record<string, From>, make: (value: From) => To) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, make(value)]));

const after = (time: Time, value: Code): Time => ({ ...time, value: typed('string', value), isInZone: true });

export const currentTime = (zone: string): Time => after({ value: undefined, zone }, js`now(${zone})`);
export const added = (time: Time, amount: Value) => after(time, js`addTime(${time.value}, ${amount}, ${time.zone})`);
export const startOf = (time: Time, unit: Value) => after(time, js`startOf(${time.value}, ${unit}, ${time.zone})`);
export const isoOf = (time: Time): Value => (time.isInZone ? time : added(time, '0s')).value;
export const millisecondsOf = (time: Time) => typed('number', js`Date.parse(${isoOf(time)})`);

export function formatted({ value, zone, locale }: Time, format: Value): Code {
  const code = locale
    ? js`formatDate(${value}, ${format}, ${zone}, ${locale})`
    : js`formatDate(${value}, ${format}, ${zone})`;
  return typed('string', code);
}

const numberIn = (time: Time, token: string) => typed('number', js`Number(${formatted(time, token)})`);

/** Luxon takes `{days: 2}` or milliseconds, and n8n adds `(2, 'days')`. */
export function amountOf(amount: Value, unit: Value, sign: 1 | -1): Value {
  const units = unit === undefined ? amount : { [fixedText(unit, 'A unit of time')]: amount };
  const signed = (count: Value) => {
    if (typeof count === 'number') return sign * count;
    return sign > 0 ? js`Number(${count})` : js`-${count}`;
  };
  if (!isFields(units) && typeof units !== 'number') throw new Unconvertible('An amount of time has to name its units');
  return mapValues(isFields(units) ? units : { milliseconds: units }, signed);
}

function withUnits(time: Time, units: Value): Time {
  if (
    !isFields(units) ||
    Object.keys(units).some((unit) => !Object.hasOwn(FIRST, unit.replace(/s$/, '')) || unit.startsWith('month'))
  )
    throw new Unconvertible('set() of a time can only be given the day and the time of day');
  const wanted: Fields = Object.fromEntries(
    Object.entries(units).map(([unit, value]) => [unit.replace(/s$/, ''), value]),
  );
  const part = (unit: keyof typeof NUMBER_TOKENS) => wanted[unit] ?? formatted(time, NUMBER_TOKENS[unit]);
  const parts = (['year', 'month', 'day', 'hour', 'minute', 'second', 'millisecond'] as const).map(part);
  return after(time, js`parseDate(${parts}.join(" "), "y M d H m s S", ${time.zone})`);
}

/** Days count on the calendar, so a change of the clocks makes none longer. */
function difference(later: Time, earlier: Time, unit: string): Code {
  const size = UNIT_MS[unit.replace(/s$/, '')];
  if (!size) throw new Unconvertible(`A difference of times in ${unit} has no counterpart here`);
  const onClock = (time: Time) =>
    js`Date.parse(${formatted({ ...time, zone: later.zone }, "yyyy-MM-dd'T'HH:mm:ss.SSS'Z'")})`;
  const read = size >= 86_400_000 ? onClock : millisecondsOf;
  return typed('number', js`(${read(later)} - ${read(earlier)}) / ${size}`);
}

function durationTerm(later: Time, earlier: Time, unit: string): Builtin {
  const name = unit.replace(/s?$/, 's');
  const amount = () => difference(later, earlier, name);
  return new Builtin('A duration', {
    keys: { [name]: amount },
    methods: {
      as: (other) => difference(later, earlier, fixedText(other, 'A unit of time')),
      toMillis: () => difference(later, earlier, 'milliseconds'),
      toObject: () => ({ [name]: amount() }),
    },
  });
}

function timeMethods(time: Time, scope: ExpressionScope): Record<string, Method> {
  const next = (changed: Time) => timeTerm(changed, scope);
  const other = (term: Term): Time => ({ value: toValue(term), zone: time.zone });
  const unitOf = (term: Term, fallback: string) => fixedText(term ?? fallback, 'A unit of time');
  const format: Method = (tokens) => {
    if (typeof tokens !== 'string' || !tokens.includes('YY')) return formatted(time, toValue(tokens) ?? 'yyyy-MM-dd');
    const meant = tokens.replace(/'[^']*'|Y+|D+/g, (part) => (part.startsWith("'") ? part : part.toLowerCase()));
    scope.note('attention', `The format "${tokens}" is not Luxon's, so n8n wrote a garbled date. It is now "${meant}"`);
    return formatted(time, meant);
  };
  const iso: Method = (options) => {
    if (options !== undefined) throw new Unconvertible('toISO() is given options');
    return isoOf(time);
  };
  return {
    ...mapValues(FORMATS, (tokens) => () => formatted(time, tokens)),
    format,
    toFormat: format,
    toISO: iso,
    toString: iso,
    toJSON: iso,
    toLocaleString(preset: Term = 'D') {
      if (typeof preset !== 'string') throw new Unconvertible('toLocaleString() of a time is given options');
      return formatted(time, preset);
    },
    toMillis: () => millisecondsOf(time),
    valueOf: () => millisecondsOf(time),
    toSeconds: () => typed('number', js`${millisecondsOf(time)} / 1000`),
    toUnixInteger: () => typed('number', js`Math.floor(${millisecondsOf(time)} / 1000)`),
    toJSDate: () => js`new Date(${isoOf(time)})`,
    toDateTime: () => next(time),
    plus: (amount, unit) => next(added(time, amountOf(toValue(amount), toValue(unit), 1))),
    minus: (amount, unit) => next(added(time, amountOf(toValue(amount), toValue(unit), -1))),
    set: (units) => next(withUnits(time, toValue(units))),
    startOf: (unit) => next(startOf(time, toValue(unit))),
    endOf: (unit) => next(added(startOf(time, toValue(unit)), { [unitOf(unit, 'day')]: 1, milliseconds: -1 })),
    setZone(zone, options) {
      if (options !== undefined) throw new Unconvertible('setZone() is given options');
      return next({ ...time, value: isoOf(time), zone: toValue(zone), isInZone: false });
    },
    toUTC: () => next({ ...time, value: isoOf(time), zone: 'UTC', isInZone: false }),
    toLocal: () => next({ ...time, value: isoOf(time), zone: scope.zone(), isInZone: false }),
    setLocale: (locale) => next({ ...time, locale: toValue(locale) }),
    isWeekend: () => typed('boolean', js`${numberIn(time, 'c')} > 5`),
    hasSame: (term, unit) => js`${startOf(time, toValue(unit)).value} === ${startOf(other(term), toValue(unit)).value}`,
    diff: (term, unit) => durationTerm(time, other(term), unitOf(unit, 'milliseconds')),
    diffNow: (unit) => durationTerm(time, other(currentTime('UTC').value), unitOf(unit, 'milliseconds')),
    diffTo: (term, unit) => difference(time, other(term), unitOf(unit, 'days')),
    diffToNow: (unit) => difference(time, other(currentTime('UTC').value), unitOf(unit, 'days')),
  };
}

export function timeTerm(time: Time, scope: ExpressionScope): Builtin {
  return new Builtin('A Luxon time', {
    value: () => isoOf(time),
    number: () => millisecondsOf(time),
    keys: {
      ...mapValues(NUMBER_TOKENS, (token) => () => numberIn(time, token)),
      ...mapValues(TEXT_TOKENS, (token) => () => formatted(time, token)),
      zoneName: () => time.zone,
      ts: () => millisecondsOf(time),
      isWeekend: () => typed('boolean', js`${numberIn(time, 'c')} > 5`),
    },
    methods: timeMethods(time, scope),
  });
}

/** The methods that make any value a time, since no other kind of value has them. */
export const TIME_METHODS =
  /^(format|toFormat|toISO|toISODate|plus|minus|startOf|endOf|setZone|toMillis|isWeekend|diffTo|diffToNow)$/;

export function dateTimeTerm(scope: ExpressionScope): Builtin {
  const from = (value: Value, options?: Term) => {
    const { zone = scope.zone(), ...others } = options === undefined ? {} : (options as Fields);
    if ((options !== undefined && !isFields(toValue(options))) || Object.keys(others).length > 0)
      throw new Unconvertible('A time is read with options other than its zone');
    return timeTerm({ value, zone }, scope);
  };
  const current = (zone: string) => (part?: Term) => {
    if (part !== undefined) throw new Unconvertible('A time is built from its parts');
    return timeTerm(currentTime(zone), scope);
  };
  const read: Method = (text, options) => from(toValue(text), options);
  return new Builtin('DateTime', {
    keys: mapValues(PRESETS, (tokens) => () => tokens),
    methods: {
      now: current(scope.zone()),
      local: current(scope.zone()),
      utc: current('UTC'),
      fromISO: read,
      fromSQL: read,
      fromRFC2822: read,
      fromHTTP: read,
      fromJSDate: read,
      fromMillis: (count, options) => from(js`new Date(${toValue(count)})`, options),
      fromSeconds: (count, options) => from(js`new Date(${toValue(count)} * 1000)`, options),
      fromFormat(text, format, options) {
        const zone = from(undefined, options).key('zoneName')?.() as Value;
        return from(js`parseDate(${toValue(text)}, ${toValue(format)}, ${zone})`, options);
      },
    },
  });
}

/** n8n's `toDateTime()`, which takes a format for text and a unit for numbers. */
export function toDateTime(value: Value, format: Term, scope: ExpressionScope): Builtin {
  const zone = scope.zone();
  if (format === undefined || format === 'iso') return timeTerm({ value, zone }, scope);
  if (format === 'ms' || format === 's')
    return timeTerm({ value: js`new Date(${value} * ${format === 's' ? 1000 : 1})`, zone }, scope);
  return timeTerm(
    { value: js`parseDate(${value}, ${fixedText(format, 'The format of toDateTime()')}, ${zone})`, zone },
    scope,
  );
}

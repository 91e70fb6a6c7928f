import { ActionError, readTime } from '../_sdk/index.ts';
import { amountReadings, type DecimalMark } from './amounts.ts';
import { toNumber } from './items.ts';

/** What each value is ordered by. A value without a size is ordered as text. */
export type Sizes = (number | bigint | undefined)[];

/** The ways to read a list's values, and what to say when they give different orders. */
export interface Readings {
  options: Sizes[];
  doubt?: string;
}

const NUMERIC_DATE = /^\s*(\d\d?)(?:\/(\d\d?)\/(\d{4}|\d\d)|[.-](\d\d?)[.-](\d{4}))(?:,?\s+(\d\d?:.*))?\s*$/;
const TIME_WITH_HALF = /^\s*\d\d?:\d\d(:\d\d)?\s?[ap]m\s*$/i;

/** Long integers keep every digit. */
const plainSize = (value: unknown) =>
  typeof value === 'string' && /^-?\d{16,}$/.test(value) ? BigInt(value) : toNumber(value);

function timeOf(value: unknown): number | undefined {
  if (typeof value !== 'string' || toNumber(value) !== undefined) return undefined;
  return readTime(TIME_WITH_HALF.test(value) ? `2000-01-01 ${value}` : value);
}

function numericDateOf(value: unknown, isDayFirst: boolean): number | undefined {
  const found = typeof value === 'string' ? NUMERIC_DATE.exec(value) : null;
  if (!found) return undefined;
  const [first, second, written = '', clock = ''] = [found[1], found[2] ?? found[4], found[3] ?? found[5], found[6]];
  // Nobody writes the month first with dots.
  if (!isDayFirst && /^\s*\d+\./.test(found[0])) return undefined;
  const year = written.length === 4 ? written : `${Number(written) < 50 ? 20 : 19}${written}`;
  return readTime(`${year}-${isDayFirst ? `${second}-${first}` : `${first}-${second}`} ${clock}`);
}

/** Undefined for a list without dates such as 31/01/2030. */
function numericDateReadings(values: unknown[], others: Sizes): Readings | undefined {
  const both = [true, false].map((isDayFirst) => values.map((value) => numericDateOf(value, isDayFirst)));
  const dates = [...values.keys()].filter((index) => both.some((sizes) => sizes[index] !== undefined));
  if (dates.length === 0) return undefined;
  const advice = 'Convert them with parseDate() in a Map step first';
  const fitting = both.filter((sizes) => dates.every((index) => sizes[index] !== undefined));
  if (fitting.length === 0)
    throw new ActionError(`Some of the dates have the day first, and some the month. ${advice}`);
  return {
    options: fitting.map((sizes) => sizes.map((size, index) => size ?? others[index])),
    doubt: `Dates such as ${JSON.stringify(values[dates[0] ?? 0])} could have the day or the month first. ${advice}`,
  };
}

export function readingsOf(values: unknown[], decimal: DecimalMark | undefined): Readings {
  const times = values.map(timeOf);
  // Among times, a number is a time too, and may be in seconds.
  const hasTimes = times.some((time) => time !== undefined);
  const sizes = values.map(
    (value, index) => times[index] ?? (hasTimes ? readTime(value) : undefined) ?? plainSize(value),
  );
  return numericDateReadings(values, sizes) ?? amountReadings(values, sizes, decimal) ?? { options: [sizes] };
}

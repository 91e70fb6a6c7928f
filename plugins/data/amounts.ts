import { ActionError } from '../_sdk/index.ts';
import type { Readings, Sizes } from './sort-keys.ts';

// Amounts as spreadsheets show them: $1,200.50, 1.200,50 €, (45), 12,5 %. One cell often has two readings,
// so the decimal mark is decided for the whole list.

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

interface Amount {
  digits: string;
  isNegative: boolean;
  unit: string;
}

const LONGEST_AMOUNT = 60;
const CURRENCY_CODES = new Set(Intl.supportedValuesOf('currency'));
const AMOUNT = /^([-+]?)\s?([A-Z]{0,2}\p{Sc}|[A-Z]{3})?\s?([-+]?)([\d.,][\d.,' ]*?)(-?)\s?(\p{Sc}|%|\p{L}{1,10})?$/u;
const DIGITS = {
  point: /^(\d*|[1-9]\d{0,2}([,' ]\d{2,3})*[,' ]\d{3})(\.\d+)?$/,
  comma: /^(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d+)?$/,
};
/** A version or a network address. */
const DOTTED = /^\d+(\.\d+){2,}$/;

const isCurrency = (unit: string) => /\p{Sc}/u.test(unit) || CURRENCY_CODES.has(unit);

function toAmount(value: unknown): Amount | undefined {
  if (typeof value !== 'string' || value.length > LONGEST_AMOUNT) return undefined;
  const text = value.trim().replace(/\s+/g, ' ').replace('\u2212', '-').replaceAll('\u2019', "'");
  // Accountants put a loss in brackets.
  const [, sign, before = '', innerSign, digits, lastSign, after = ''] =
    AMOUNT.exec(text.replace(/^(\p{Sc}?) ?\((.*)\)$/u, '-$1$2')) ?? [];
  if (!digits || (before && !isCurrency(before))) return undefined;
  if (!DIGITS.point.test(digits) && !DIGITS.comma.test(digits)) return undefined;
  return { digits, isNegative: [sign, innerSign, lastSign].includes('-'), unit: before + after };
}

function sizeOf({ digits, isNegative }: Amount, mark: DecimalMark): number | undefined {
  if (!DIGITS[mark].test(digits)) return undefined;
  const plain = mark === 'point' ? digits.replace(/[,' ]/g, '') : digits.replace(/[.' ]/g, '').replace(',', '.');
  return isNegative ? -Number(plain) : Number(plain);
}

/** The marks that every amount can be read with. */
function fittingMarks(amounts: Amount[], isMoney: boolean): DecimalMark[] {
  const marks = DECIMAL_MARKS.filter((mark) => amounts.every((amount) => sizeOf(amount, mark) !== undefined));
  if (marks.length < 2) return marks;
  // Both fit, so each separator has three digits after it. Money has thousands there, and other figures may have either.
  const hasComma = amounts.some(({ digits }) => digits.includes(','));
  const hasPoint = amounts.some(({ digits }) => digits.includes('.'));
  if (isMoney && hasComma && !hasPoint) return ['point'];
  return hasComma || isMoney ? marks : ['point'];
}

/** Undefined when the values are plain numbers or text. `plain` has the sizes of those that need no reading. */
export function amountReadings(
  values: unknown[],
  plain: Sizes,
  decimal: DecimalMark | undefined,
): Readings | undefined {
  const amounts = values.map(toAmount);
  const found = amounts.filter((amount) => amount !== undefined);
  const example = values.find((_, index) => amounts[index] && plain[index] === undefined);
  if (example === undefined && decimal !== 'comma') return undefined;
  if (values.some((value, index) => !amounts[index] && typeof value === 'string' && DOTTED.test(value)))
    return undefined;

  const units = [...new Set(found.map(({ unit }) => unit).filter(Boolean))];
  const isMoney = units.some((unit) => /\p{Sc}/u.test(unit)) || (units.length > 0 && units.every(isCurrency));
  if (units.length > 1 && !isMoney) return undefined;
  const convert = 'Turn them into numbers with a Map step first';
  if (units.length > 1) throw new ActionError(`The amounts are in both ${units[0]} and ${units[1]}. ${convert}`);

  const marks = fittingMarks(found, isMoney);
  if (decimal && found.some((amount) => sizeOf(amount, decimal) === undefined))
    throw new ActionError(`Not all of the numbers have a decimal ${decimal}. ${convert}`);
  if (marks.length === 0)
    throw new ActionError(`Some of the numbers have a decimal point, and some a comma. ${convert}`);

  const sizesWith = (mark: DecimalMark) =>
    amounts.map((amount, index) => (amount && typeof plain[index] !== 'bigint' ? sizeOf(amount, mark) : plain[index]));
  return {
    options: (decimal ? [decimal] : marks).map(sizesWith),
    doubt: `${JSON.stringify(example)} could be a number with a decimal point or a decimal comma. Set "decimal"`,
  };
}

import { readTime } from '../../plugins/_sdk/values/time.ts';
import type { Operator, RuleType } from './builtins/condition.ts';
import { isObject } from './json.ts';

/** A rule's operand is not of the type that the rule compares. */
export class ComparisonError extends Error {}

const exists = (value: unknown) => value !== undefined && value !== null;

export function textOf(value: unknown): string {
  if (!exists(value)) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function isEmpty(value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 0;
  return isObject(value) ? Object.keys(value).length === 0 : textOf(value) === '';
}

type Quantity = number | bigint | undefined;

function toQuantity(value: unknown, type: RuleType): Quantity {
  if (textOf(value).trim() === '') return undefined;
  // An id that is too large for a double arrives as text, and must not be rounded to compare it.
  if (type === 'number' && /^-?\d{16,}$/.test(textOf(value))) return BigInt(textOf(value));
  const quantity = type === 'datetime' ? (readTime(value) ?? Number.NaN) : Number(textOf(value));
  if (!Number.isNaN(quantity)) return quantity;
  throw new ComparisonError(
    `${JSON.stringify(value).slice(0, 100)} is not ${type === 'datetime' ? 'an ISO 8601 time' : 'a number'}`,
  );
}

function compareQuantities(operator: Operator, left: Quantity, right: Quantity): boolean {
  if (left === undefined || right === undefined) return operator === 'notEquals' && left !== right;
  switch (operator) {
    case 'greaterThan':
    case 'isAfter':
      return left > right;
    case 'lessThan':
    case 'isBefore':
      return left < right;
    case 'greaterThanOrEqual':
      return left >= right;
    case 'lessThanOrEqual':
      return left <= right;
    default:
      return (left >= right && left <= right) === (operator === 'equals');
  }
}

const isTrue = (value: unknown) => Boolean(value) && !/^(false|0)$/i.test(textOf(value).trim());
const contains = (left: unknown, right: unknown) =>
  Array.isArray(left) ? left.some((item) => textOf(item) === textOf(right)) : textOf(left).includes(textOf(right));

const TESTS: Partial<Record<Operator, (left: unknown, right: unknown) => boolean>> = {
  exists,
  doesNotExist: (left) => !exists(left),
  isEmpty,
  isNotEmpty: (left) => !isEmpty(left),
  isTrue,
  isFalse: (left) => !isTrue(left),
  contains,
  doesNotContain: (left, right) => !contains(left, right),
  startsWith: (left, right) => textOf(left).startsWith(textOf(right)),
  doesNotStartWith: (left, right) => !textOf(left).startsWith(textOf(right)),
  endsWith: (left, right) => textOf(left).endsWith(textOf(right)),
  doesNotEndWith: (left, right) => !textOf(left).endsWith(textOf(right)),
};

export type PlainOperator = Exclude<Operator, 'matchesRegex' | 'doesNotMatchRegex'>;

/** Applies a rule's operator. Regular expressions are left to the caller, since one can run for ever. */
export function compare(left: unknown, operator: PlainOperator, right: unknown, type: RuleType): boolean {
  const test = TESTS[operator];
  if (test) return test(left, right);
  if (type === 'string') return (textOf(left) === textOf(right)) === (operator === 'equals');
  return compareQuantities(operator, toQuantity(left, type), toQuantity(right, type));
}

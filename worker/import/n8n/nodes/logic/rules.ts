import { toText } from '../../expressions/template.ts';
import { millisecondsOf } from '../../expressions/times.ts';
import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import type { Item } from '../../steps/item.ts';
import { Code, js, printTight, typeOf, type Value, variable } from '../../syntax/code.ts';

// n8n's conditions, as Runnel's rules. What no rule can say becomes an expression in the group.

export interface Comparison {
  type: string;
  operation: string;
  left: Value;
  right: Value;
  ignoresCase?: boolean;
  /** `strict` fails on a value of another type, `loose` converts it, and old versions do neither. */
  check?: 'strict' | 'loose';
}

const ALIASES: Record<string, string> = {
  equal: 'equals',
  notEqual: 'notEquals',
  larger: 'gt',
  largerEqual: 'gte',
  smaller: 'lt',
  smallerEqual: 'lte',
  isEmpty: 'empty',
  isNotEmpty: 'notEmpty',
};
const PRESENCE = { exists: 'exists', notExists: 'doesNotExist' };
const AS_PRESENCE = { ...PRESENCE, notEmpty: 'exists', empty: 'doesNotExist' };
const EMPTINESS = { ...PRESENCE, empty: 'isEmpty', notEmpty: 'isNotEmpty' };

/** By n8n's type and operation, the operator that means the same. */
const OPERATORS: Record<string, Record<string, string>> = {
  string: {
    ...EMPTINESS,
    equals: 'equals',
    notEquals: 'notEquals',
    contains: 'contains',
    notContains: 'doesNotContain',
    startsWith: 'startsWith',
    notStartsWith: 'doesNotStartWith',
    endsWith: 'endsWith',
    notEndsWith: 'doesNotEndWith',
  },
  number: {
    ...AS_PRESENCE,
    equals: 'equals',
    notEquals: 'notEquals',
    gt: 'greaterThan',
    lt: 'lessThan',
    gte: 'greaterThanOrEqual',
    lte: 'lessThanOrEqual',
  },
  boolean: { ...AS_PRESENCE, true: 'isTrue', false: 'isFalse' },
  dateTime: AS_PRESENCE,
  array: EMPTINESS,
  object: EMPTINESS,
};
const SIGNS: Record<string, string> = {
  equals: '===',
  notEquals: '!==',
  after: '>',
  before: '<',
  afterOrEquals: '>=',
  beforeOrEquals: '<=',
  lengthEquals: '===',
  lengthNotEquals: '!==',
  lengthGt: '>',
  lengthLt: '<',
  lengthGte: '>=',
  lengthLte: '<=',
};
const UNARY = /^(exists|doesNotExist|is[A-Z])/;

const own = (record: Record<string, string> | undefined, key: string) =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;
const compared = (left: Value, sign: string, right: Value) =>
  new Code(`${printTight(left)} ${sign} ${printTight(right)}`);
const lowered = (value: Value) =>
  typeof value === 'string' ? value.toLowerCase() : js`${toText(value)}.toLowerCase()`;

function checked({ type, operation, left, check }: Comparison): Value {
  if (!check || type === 'string' || type === 'dateTime' || typeOf(left) === type) return left;
  // Whether a service's error is text or an object is not known, and a test for one should hold either way.
  if (type === 'object' && /^(exists|notExists)$/.test(operation)) return left;
  if (check === 'strict') return js`expectType(${left}, ${type})`;
  // A rule reads numbers and truth from text by itself.
  return type === 'number' || /^(true|false|exists|notExists)$/.test(operation) ? left : js`toType(${left}, ${type})`;
}

/** A pattern may be written as /pattern/flags. */
function regexTest({ operation, right }: Comparison, left: Value): Value {
  const [, pattern = right, flags = ''] = (typeof right === 'string' && /^\/(.*)\/([gimusy]*)$/s.exec(right)) || [];
  const operator = operation === 'regex' ? 'matchesRegex' : 'doesNotMatchRegex';
  if (!/[imus]/.test(flags)) return { left, operator, right: pattern ?? '' };
  const matches = js`new RegExp(${pattern}, ${flags}).test(${left} ?? "")`;
  return operation === 'regex' ? matches : js`!${matches}`;
}

function expressionFor(comparison: Comparison, left: Value, zone: () => string): Value {
  const { type, operation, right, ignoresCase } = comparison;
  const sign = own(SIGNS, operation);
  if (type === 'string' && /^(regex|notRegex)$/.test(operation)) return regexTest(comparison, left);
  if (type === 'boolean' && sign)
    return compared(left, sign, comparison.check && typeOf(right) !== type ? js`toType(${right}, "boolean")` : right);
  if (type === 'array' && sign && operation.startsWith('length'))
    return compared(js`${left}?.length ?? 0`, sign, js`Number(${right})`);
  if (type === 'array' && /^(contains|notContains)$/.test(operation)) {
    const entry = variable('entry');
    const has = js`(${left} ?? []).some((entry) => ${ignoresCase ? lowered(entry) : entry} === ${ignoresCase ? lowered(right) : right})`;
    return operation === 'contains' ? has : js`!${has}`;
  }
  if (type === 'dateTime' && sign) {
    const instant = (value: Value) => millisecondsOf({ value, zone: zone() });
    return js`Boolean(${left} && ${right}) && ${compared(instant(left), sign, instant(right))}`;
  }
  throw new Unconvertible(`Its comparison "${operation}" of type ${type} has no counterpart here`);
}

export function toRule(given: Comparison, zone: () => string): Value {
  const comparison = { ...given, operation: own(ALIASES, given.operation) ?? given.operation };
  const { type, operation, right, ignoresCase } = comparison;
  const operator = Object.hasOwn(OPERATORS, type) ? own(OPERATORS[type], operation) : undefined;
  const isUnary = operator !== undefined && UNARY.test(operator);
  const isLowered = ignoresCase && type === 'string' && !isUnary;
  // A rule needs a left side, and null counts as missing there too.
  const left = (isLowered ? lowered(comparison.left) : checked(comparison)) ?? null;
  if (!operator) return expressionFor(comparison, left, zone);
  if (isUnary) return { left, operator };
  return {
    left,
    operator,
    right: (isLowered ? lowered(right) : right) ?? null,
    type: type === 'number' ? type : undefined,
  };
}

export const groupOf = (rules: Value[], needsAll: boolean): Value =>
  rules.length > 0 ? { [needsAll ? 'all' : 'any']: rules } : needsAll;

/** The `conditions` of If and Filter from version 2, and of Switch from version 3. */
export function readConditions(node: NodeContext, conditions: Parameters, item: Item): Value {
  // The node's own switches are copied into the conditions when it is saved, and those are what counts.
  node.parameters.ignore('looseTypeValidation', 'options.looseTypeValidation', 'options.ignoreCase');
  conditions.ignore('options.version', 'options.leftValue');
  const ignoresCase = !conditions.flag('options.caseSensitive', true);
  const check = conditions.choice('options.typeValidation', ['strict', 'loose']);
  const rules = conditions.rows('conditions').map((row) => {
    row.ignore('id', 'operator.name', 'operator.singleValue', 'operator.rightType');
    const [type, operation] = [row.text('operator.type'), row.text('operator.operation')];
    const hasRight = !/^(exists|notExists|empty|notEmpty|true|false)$/.test(operation);
    const right = row.raw('rightValue', '');
    const sides = { left: item.value(row.raw('leftValue', '')), right: hasRight ? item.value(right) : undefined };
    return toRule({ type, operation, ...sides, ignoresCase, check }, () => item.zone());
  });
  return groupOf(rules, conditions.choice('combinator', ['and', 'or']) === 'and');
}

export const OLD_DEFAULTS = {
  string: { operation: 'equal', value: '' },
  number: { operation: 'smaller', value: 0 },
  boolean: { operation: 'equal', value: false },
  dateTime: { operation: 'after', value: '' },
};

/** Version 1 of If and Filter, which lists its conditions by type. */
export function readOldConditions({ parameters }: NodeContext, item: Item, needsAll: boolean): Value {
  const rules = Object.entries(OLD_DEFAULTS).flatMap(([type, defaults]) =>
    parameters.rows(`conditions.${type}`).map((row) => {
      const sides = {
        left: item.value(row.raw('value1', defaults.value)),
        right: item.value(row.raw('value2', defaults.value)),
      };
      return toRule({ type, operation: row.text('operation', defaults.operation), ...sides }, () => item.zone());
    }),
  );
  return groupOf(rules, needsAll);
}

import { z } from 'zod';
import { type Issue, quoteAll } from '../issues.ts';
import { formatPath, isObject } from '../json.ts';
import { hasTemplate, parseTemplate, TemplateError } from '../template/parse.ts';

/** The operators of a rule, by the type that its operands are compared as. */
export const OPERATORS = {
  string: [
    'equals',
    'notEquals',
    'contains',
    'doesNotContain',
    'startsWith',
    'doesNotStartWith',
    'endsWith',
    'doesNotEndWith',
    'matchesRegex',
    'doesNotMatchRegex',
    'isEmpty',
    'isNotEmpty',
    'exists',
    'doesNotExist',
  ],
  number: [
    'equals',
    'notEquals',
    'greaterThan',
    'lessThan',
    'greaterThanOrEqual',
    'lessThanOrEqual',
    'exists',
    'doesNotExist',
  ],
  boolean: ['isTrue', 'isFalse', 'exists', 'doesNotExist'],
  datetime: ['isBefore', 'isAfter', 'equals', 'exists', 'doesNotExist'],
} as const;

export type RuleType = keyof typeof OPERATORS;
export type Operator = (typeof OPERATORS)[RuleType][number];

export const UNARY_OPERATORS: readonly Operator[] = [
  'exists',
  'doesNotExist',
  'isEmpty',
  'isNotEmpty',
  'isTrue',
  'isFalse',
];

export interface Rule {
  left?: unknown;
  operator: Operator;
  right?: unknown;
  /** Defaults to the first type that has the operator. */
  type?: RuleType;
}

export type RuleGroup = { all: Condition[] } | { any: Condition[] };

/** One template, a constant, a rule, or a group of conditions. */
export type Condition = string | boolean | Rule | RuleGroup;

const RULE_TYPES = Object.keys(OPERATORS) as RuleType[];
const operatorsOf = (type: RuleType): readonly unknown[] => OPERATORS[type];

export const typeOfRule = (rule: Rule): RuleType =>
  rule.type ?? RULE_TYPES.find((type) => operatorsOf(type).includes(rule.operator)) ?? 'string';

export function conditionField(title: string, templates: 'lazy' | 'pass' = 'lazy') {
  return z.union([z.string(), z.boolean(), z.record(z.string(), z.unknown())]).meta({
    title,
    description: 'One expression, such as {{ trigger.total > 100 }}, or a group of rules',
    widget: 'condition',
    templates,
  });
}

function describeTextCondition(text: string): string | undefined {
  if (!hasTemplate(text)) {
    return `A condition is one template. Write {{ ${text.trim() || 'trigger.total > 100'} }}`;
  }
  try {
    const { alone, strings, placeholders } = parseTemplate(text);
    if (alone) return undefined;
    const joined = strings.map((part, index) => part + (placeholders[index]?.expression.source ?? '')).join('');
    return `This condition is text with a template in it, which would always be true. Put all of it in the braces: {{ ${joined.trim()} }}`;
  } catch (error) {
    // The check of templates reports it.
    if (error instanceof TemplateError) return undefined;
    throw error;
  }
}

function describePattern(pattern: unknown): string | undefined {
  try {
    if (typeof pattern === 'string' && !hasTemplate(pattern)) RegExp(pattern);
    return undefined;
  } catch (error) {
    return `${(error as Error).message}. Put a \\ before a sign that stands for itself`;
  }
}

function describeRule(rule: Record<string, unknown>): string | undefined {
  const type = typeOfRule(rule as unknown as Rule);
  if (!RULE_TYPES.includes(type)) return `A rule's type is one of ${quoteAll(RULE_TYPES)}`;
  if (!operatorsOf(type).includes(rule.operator))
    return `A rule of type ${type} needs one of the operators ${quoteAll(OPERATORS[type])}`;
  if (rule.left === undefined) return 'The rule needs a "left" value to test';
  const needsRight = !UNARY_OPERATORS.includes(rule.operator as Operator);
  if (needsRight && rule.right === undefined) return 'The rule needs a "right" value to compare with';
  return String(rule.operator).endsWith('Regex') ? describePattern(rule.right) : undefined;
}

export function* checkCondition(condition: unknown, path: (string | number)[]): Generator<Omit<Issue, 'node'>> {
  let message: string | undefined;
  if (typeof condition === 'string') message = describeTextCondition(condition);
  else if (isObject(condition) && ('all' in condition || 'any' in condition)) {
    const kind = 'all' in condition ? 'all' : 'any';
    const members = condition[kind];
    if (Object.keys(condition).length > 1) message = 'A group has "all" or "any", and nothing else';
    else if (!Array.isArray(members) || members.length === 0) message = 'The group needs at least one rule';
    else for (const [index, member] of members.entries()) yield* checkCondition(member, [...path, kind, index]);
  } else if (isObject(condition)) message = describeRule(condition);
  else if (condition !== undefined && typeof condition !== 'boolean')
    message = 'A condition is a template or a group of rules';
  if (message) yield { field: formatPath(path), message };
}

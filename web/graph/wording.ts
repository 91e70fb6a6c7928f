import { isObject } from '../../worker/workflow/json.ts';
import type { FieldSchema } from '../../worker/workflow/node-type.ts';
import { describeSchedule, readSchedule } from './schedule.ts';

// A step's settings in words, for its card and for lists of changes.

const OPERATOR_NAMES: Record<string, string> = {
  notEquals: 'does not equal',
  greaterThan: 'is more than',
  lessThan: 'is less than',
  greaterThanOrEqual: 'is at least',
  lessThanOrEqual: 'is at most',
  matchesRegex: 'matches the pattern',
  doesNotMatchRegex: 'does not match the pattern',
};

export const operatorName = (operator: string) =>
  OPERATOR_NAMES[operator] ?? operator.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

export const isCondition = (field: FieldSchema | undefined) => field?.widget === 'condition' || field?.rules === true;

const asText = (value: unknown) => (typeof value === 'string' ? value : (JSON.stringify(value) ?? '…'));

/** Rules as a sentence. `write` gives the words for each template in them. */
export function describeCondition(condition: unknown, write = (text: string) => text, isInner = false): string {
  if (!isObject(condition)) return write(asText(condition));
  const members = condition.all ?? condition.any;
  if (!Array.isArray(members)) {
    const right = condition.right === undefined ? [] : [write(asText(condition.right))];
    return [write(asText(condition.left)), operatorName(asText(condition.operator)), ...right].join(' ');
  }
  const sentence = members
    .map((member) => describeCondition(member, write, true))
    .join(condition.all ? ' and ' : ' or ');
  return isInner && members.length > 1 ? `(${sentence})` : sentence;
}

/** A value as its control shows it: a choice by its label, a switch as on or off, a schedule in words. */
export function describeValue(value: unknown, field: FieldSchema | undefined): string {
  if (isCondition(field)) return describeCondition(value);
  if (typeof value === 'boolean' && field?.type === 'boolean') return value ? 'On' : 'Off';
  const schedule = field?.widget === 'cron' && readSchedule(asText(value));
  if (schedule) return describeSchedule(schedule);
  const labels = field?.labels;
  return asText(isObject(labels) && Object.hasOwn(labels, asText(value)) ? labels[asText(value)] : value);
}

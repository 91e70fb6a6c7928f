import type { RuleType } from '../../workflow/builtins/condition.ts';
import { compare, type PlainOperator } from '../../workflow/compare.ts';
import { json } from './values.ts';

/** One rule of a condition. Both sides are read as `type`, so the text "7" can equal the number 7. */
export function rule(type: RuleType, left: unknown, operator: PlainOperator, right?: unknown): boolean {
  return compare(json(left), operator, json(right), type);
}

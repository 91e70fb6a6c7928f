import type { Operator, RuleType } from '../../workflow/builtins/condition.ts';
import { compare, textOf } from '../../workflow/compare.ts';
import { json } from './values.ts';

/** One rule of a condition. Both sides are read as `type`, so the text "7" can equal the number 7. */
export function rule(type: RuleType, left: unknown, operator: Operator, right?: unknown): boolean {
  if (operator !== 'matchesRegex' && operator !== 'doesNotMatchRegex') {
    return compare(json(left), operator, json(right), type);
  }
  return new RegExp(textOf(right)).test(textOf(left)) === (operator === 'matchesRegex');
}

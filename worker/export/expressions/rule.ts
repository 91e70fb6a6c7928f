import { type Rule, typeOfRule, UNARY_OPERATORS } from '../../workflow/builtins/condition.ts';
import type { RuntimeName } from '../syntax/module.ts';
import { call, quote } from '../syntax/text.ts';

/** One rule as a call of the runtime. `operand` writes the code of one of its sides. */
export function ruleCode(
  rule: Rule,
  use: (name: RuntimeName) => string,
  operand: (side: 'left' | 'right') => string,
): string {
  const { operator } = rule;
  const [left, right] = [operand('left'), UNARY_OPERATORS.includes(operator) ? undefined : operand('right')];
  if (operator === 'matchesRegex') return call(use('matches'), left, right);
  if (operator === 'doesNotMatchRegex') return `!${call(use('matches'), left, right)}`;
  return call(use('rule'), quote(typeOfRule(rule)), left, quote(operator), right);
}

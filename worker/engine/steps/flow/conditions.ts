import { type Condition, type Rule, typeOfRule } from '../../../workflow/builtins/condition.ts';
import { compare, textOf } from '../../../workflow/compare.ts';
import type { StepExecution } from '../execution.ts';

type Evaluator = Pick<StepExecution, 'resolve' | 'matches'>;

interface Verdict {
  result: boolean;
  /** The condition with the values that were compared, as far as it was evaluated. */
  seen: unknown;
}

async function evaluateRule(rule: Rule, execution: Evaluator): Promise<Verdict> {
  const { operator } = rule;
  const left = await execution.resolve(rule.left);
  const right = await execution.resolve(rule.right);
  const seen = { ...rule, left, right };
  if (operator !== 'matchesRegex' && operator !== 'doesNotMatchRegex')
    return { result: compare(left, operator, right, typeOfRule(rule)), seen };
  const matches = await execution.matches(textOf(right), textOf(left));
  return { result: matches === (operator === 'matchesRegex'), seen };
}

/** Stops at the first member that decides a group, so that an earlier rule can guard a later one. */
export async function evaluateCondition(written: unknown, execution: Evaluator): Promise<Verdict> {
  const condition = written as Condition;
  if (typeof condition !== 'object') {
    const value = await execution.resolve(condition);
    return { result: Boolean(value), seen: typeof value === 'object' ? Boolean(value) : value };
  }
  if ('operator' in condition) return evaluateRule(condition, execution);

  const needsAll = 'all' in condition;
  const seen: unknown[] = [];
  let result = needsAll;
  for (const member of needsAll ? condition.all : condition.any) {
    const verdict = await evaluateCondition(member, execution);
    seen.push(verdict.seen);
    result = verdict.result;
    if (result !== needsAll) break;
  }
  return { result, seen: { [needsAll ? 'all' : 'any']: seen } };
}

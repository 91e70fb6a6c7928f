import {
  type Condition,
  OPERATORS,
  type Operator,
  type RuleType,
  UNARY_OPERATORS,
} from '../../../workflow/builtins/condition.ts';
import { computedOutput, stepNamed } from '../source/outputs.ts';
import { OutsideGrammar, onceRefusedPart, rewriteCondition } from '../text/grammar.ts';
import { isReference, type Piece } from '../text/references.ts';
import { literalOf, toTextExpression, toTextTemplate, toValueExpression, toValueTemplate } from '../text/templates.ts';
import { type Converter, type Step, Unconvertible } from './step.ts';

/** One outside the grammar is kept as text without braces: validation refuses that, and nothing can run it. */
export function fromExpression(pieces: Piece[], step: Step): string {
  const onQuoted = () => step.note('attention', 'A reference inside quotes was never filled in. It now is');
  try {
    return `{{ ${rewriteCondition(pieces, onQuoted)} }}`;
  } catch (error) {
    if (!(error instanceof OutsideGrammar)) throw error;
    step.note('blocked', `This condition could not run before, since ${error.message}. It is kept as text to rewrite`);
    const text = pieces.map((piece) => (isReference(piece) ? piece.expression : piece)).join('');
    return text.replace(/\{(?=\{)/g, '{ ');
  }
}

function never(step: Step, reason: string): false {
  step.note('attention', `${reason}, so this condition is always false, as it was`);
  return false;
}

function isPattern(text: string): boolean {
  try {
    return Boolean(new RegExp(text));
  } catch {
    return false;
  }
}

/** A side that is no number made the comparison false. Here it would fail the step, so a test comes first. */
function guardNumbers(rule: Condition, sides: Piece[][], step: Step): Condition {
  const guards: string[] = [];
  for (const side of sides) {
    const literal = literalOf(side);
    if (literal === undefined)
      guards.push(`{{ ${toTextExpression(side)}.trim() !== "" && !isNaN(${toTextExpression(side)}) }}`);
    else if (literal.trim() === '' || Number.isNaN(Number(literal))) return never(step, `"${literal}" is not a number`);
  }
  return guards.length > 0 ? { all: [...guards, rule] } : rule;
}

const TIME_SIGNS: Partial<Record<Operator, string>> = { isBefore: '<', isAfter: '>', equals: '===' };

function fromComparison(step: Step): Condition {
  const type = (step.text('dataType') ?? 'string') as RuleType;
  const operator = (step.text('operator') ?? 'exists') as Operator;
  const operators: readonly string[] = Object.hasOwn(OPERATORS, type) ? OPERATORS[type] : [];
  if (!operators.includes(operator)) throw new Unconvertible(`There is no comparison "${operator}" for "${type}"`);
  if (!step.text('operator'))
    step.note('attention', 'No operator was stored, which was shown as "exists" and was always false. It is "exists"');

  const [left, right] = [step.pieces('leftValue') ?? [], step.pieces('rightValue') ?? []];
  if (UNARY_OPERATORS.includes(operator)) return { left: toValueTemplate(left), operator, type };
  if (type === 'datetime') {
    // A rule takes ISO 8601 alone, where any spelling that JavaScript reads was accepted.
    const times = [left, right].map((side) => `new Date(${toValueExpression(side)} ?? NaN).getTime()`);
    return `{{ ${times.join(` ${TIME_SIGNS[operator]} `)} }}`;
  }
  const pattern = operator.endsWith('Regex') ? literalOf(right) : undefined;
  if (pattern && !isPattern(pattern)) return never(step, `"${pattern}" is not a regular expression`);
  // A list was searched as its JSON.
  const toLeft = /contain/i.test(operator) ? toTextTemplate : toValueTemplate;
  const rule = { left: toLeft(left), operator, right: toValueTemplate(right), type };
  return type === 'number' ? guardNumbers(rule, [left, right], step) : rule;
}

function testOf(step: Step): Condition | undefined {
  if (step.text('leftValue')) return fromComparison(step);
  const [written, pieces] = [step.text('condition'), step.pieces('condition')];
  if (!written || !pieces) return step.text('operator') ? fromComparison(step) : undefined;
  if (written === 'true' || written === 'false') return written === 'true';
  const test = fromExpression(pieces, step);
  const part = test.startsWith('{{') && onceRefusedPart(written);
  if (part) step.note('attention', `This condition was always false because it holds "${part}". It is now evaluated`);
  return test;
}

/** The fork's editor writes `condition-true`. Files from models and from other forks have the shorter names. */
function branchOf(handle = ''): 'true' | 'false' | undefined {
  if (/^(condition-)?(true|yes|then)$/i.test(handle)) return 'true';
  return /^(condition-)?(false|no|else)$/i.test(handle) ? 'false' : undefined;
}

export const condition: Converter = {
  convert: (step) => ({ type: 'flow/condition', config: { if: testOf(step) } }),
  output: ({ node }) => computedOutput({ condition: `${stepNamed(node.id)}?.result` }),
  port(step, handle) {
    const { node, conversion } = step;
    const named = branchOf(handle);
    if (named) return named;
    const hasTrueEdge = conversion.edges.some((edge) => edge.from === node && branchOf(edge.fromHandle) === 'true');
    if (hasTrueEdge && !node.disabled) return undefined;
    if (handle) step.note('attention', `An edge leaves by "${handle}", which is no branch. It is followed when true`);
    return 'true';
  },
};

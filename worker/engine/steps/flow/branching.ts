import { conditionNode, failNode, switchNode } from '../../../workflow/builtins/branching.ts';
import { StepFailure } from '../../planner/step-failure.ts';
import { evaluateCondition } from './conditions.ts';
import { handle } from './handler.ts';

export const condition = handle(conditionNode, async (input, execution) => {
  const { result, seen } = await evaluateCondition(input.if, execution);
  execution.showInput({ if: seen });
  return { type: 'succeeded', output: { result }, ports: [String(result)] };
});

export const switchCase = handle(switchNode, async ({ cases, match }, execution) => {
  const matched = new Set<string>();
  const evaluated: unknown[] = [];
  for (const { port, if: test } of cases) {
    const { result, seen } = await evaluateCondition(test, execution);
    evaluated.push({ port, if: seen });
    if (result) matched.add(port);
    if (result && match === 'first') break;
  }
  execution.showInput({ cases: evaluated, match });
  const ports = matched.size > 0 ? [...matched] : ['default'];
  return { type: 'succeeded', output: { ports }, ports };
});

export const fail = handle(failNode, ({ message }) => {
  throw new StepFailure(message);
});

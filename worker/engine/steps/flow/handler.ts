import type { z } from 'zod';
import type { Builtin } from '../../workflow/builtins/define.ts';
import type { WorkflowNode } from '../../workflow/document.ts';
import type { Performance } from '../steps/performance.ts';
import type { Result } from '../steps/task.ts';

/** Performs a flow node. It may be redone after a crash, so whatever it does must be safe to repeat. */
export type FlowHandler = (node: WorkflowNode, performance: Performance) => Promise<Result>;

export function handle<Input extends z.ZodType>(
  builtin: Builtin<Input>,
  run: (input: z.output<Input>, performance: Performance) => Result | Promise<Result>,
): [string, FlowHandler] {
  return [
    builtin.type,
    async (node, performance) => run(await performance.parseInput(node, builtin.input), performance),
  ];
}

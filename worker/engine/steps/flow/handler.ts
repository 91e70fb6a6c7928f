import type { z } from 'zod';
import type { Builtin } from '../../../workflow/builtins/define.ts';
import type { WorkflowNode } from '../../../workflow/document.ts';
import type { StepExecution } from '../execution.ts';
import type { Result } from '../task.ts';

/** Performs a flow node. It may be redone after a crash, so whatever it does must be safe to repeat. */
export type FlowHandler = (node: WorkflowNode, execution: StepExecution) => Promise<Result>;

export function handle<Input extends z.ZodType>(
  builtin: Builtin<Input>,
  run: (input: z.output<Input>, execution: StepExecution) => Result | Promise<Result>,
): [string, FlowHandler] {
  return [builtin.type, async (node, execution) => run(await execution.parseInput(node, builtin.input), execution)];
}

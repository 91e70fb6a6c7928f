import { describeRejection, type ToolResult, toToolResult } from '../../../plugins/_models/index.ts';
import { messageOf } from '../../../plugins/_sdk/index.ts';
import type { Vertex } from '../../workflow/graph.ts';
import { valueAt } from '../../workflow/json.ts';
import { toolOf } from '../../workflow/tools.ts';
import { findStep } from '../planner/state.ts';
import { StepFailure } from '../planner/step-failure.ts';
import type { StepExecution } from './execution.ts';
import { valueOfStep } from './scope.ts';
import type { StepTask } from './task.ts';

/** The first approval of the call that was not given, and whether the tool has steps for that case. */
async function findRejection(task: StepTask, steps: Vertex[]) {
  const { scope } = task.step;
  for (const { id, outgoing } of steps.filter(({ node }) => node.type === 'flow/approval')) {
    const [port] = findStep(task.journal.state, { scope, node: id })?.ports ?? [];
    if (port !== 'rejected' && port !== 'timeout') continue;
    const comment = valueAt(await valueOfStep(task, { scope, node: id }), ['comment']);
    return { result: describeRejection(port, comment), isHandled: outgoing.some((link) => link.port === port) };
  }
  return undefined;
}

async function lastOutput(task: StepTask, steps: Vertex[]): Promise<unknown> {
  const { scope } = task.step;
  const last = steps.findLast(({ id }) => findStep(task.journal.state, { scope, node: id })?.status !== 'skipped');
  return last && valueOfStep(task, { scope, node: last.id });
}

/** What the model is told of a call whose steps have settled. Every call has exactly one result, however it went. */
export async function resultOfCall(execution: StepExecution, agent: Vertex, port: string): Promise<ToolResult> {
  const { task } = execution;
  const tool = toolOf(agent.node, port);
  // A corrected version may have lost the tool that an earlier turn called.
  if (!tool) return { error: `There is no tool "${port}" any more` };
  const steps = agent.body.filter((vertex) => vertex.tool === port);
  const records = steps.map(({ id }) => findStep(task.journal.state, { scope: task.step.scope, node: id }));
  const failure = records.find((step) => step?.halted && step.error)?.error;
  if (failure) return { error: failure.message };

  const rejection = await findRejection(task, steps);
  if (rejection && !rejection.isHandled) return rejection.result;
  try {
    const output = await (tool.result === undefined ? lastOutput(task, steps) : execution.resolve(tool.result));
    return output === undefined && rejection ? rejection.result : toToolResult(output);
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
    return rejection?.result ?? { error: `The tool ran, but its result could not be worked out: ${messageOf(error)}` };
  }
}

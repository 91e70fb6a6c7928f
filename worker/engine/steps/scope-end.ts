import { Buffer } from 'node:buffer';
import type { Vertex } from '../../workflow/graph.ts';
import { limits } from '../../workflow/limits.ts';
import { AGAIN_PORT, findStep, passOf, TOP_SCOPE, toolOfPass } from '../planner/state.ts';
import type { StepExecution } from './execution.ts';
import { evaluateCondition } from './flow/conditions.ts';
import { valueOfStep } from './scope.ts';
import type { Result, StepTask } from './task.ts';
import { resultOfCall } from './tool-result.ts';

/** The outputs of the steps that ran with no step running after them, by id. */
async function lastOutputs(task: StepTask): Promise<Record<string, unknown>> {
  const { journal } = task;
  const leadsToWork = new Set<Vertex>();
  const last: string[] = [];
  for (const vertex of journal.graph.top.toReversed()) {
    const step = findStep(journal.state, { scope: TOP_SCOPE, node: vertex.id });
    const isFollowed = vertex.outgoing.some(({ port, to }) => step?.ports?.includes(port) && leadsToWork.has(to));
    const ran = step?.status !== 'skipped';
    if (ran || isFollowed) leadsToWork.add(vertex);
    if (ran && !isFollowed) last.unshift(vertex.id);
  }
  const entries: [string, unknown][] = [];
  // Nobody asked for this result, so its size must not fail a run in which every step succeeded.
  let room: number = limits.valueBytes;
  for (const node of last) {
    const value = await valueOfStep(task, { scope: TOP_SCOPE, node });
    const size = Buffer.byteLength(JSON.stringify(value ?? null));
    const fits = size <= room;
    if (fits) room -= size;
    entries.push([node, fits ? value : { omitted: "Too large for the run's result. Read it from the step" }]);
  }
  return Object.fromEntries(entries);
}

/** Evaluates the run's result, a tool's result, or what a pass collects and whether a repeat goes on. */
export async function endScope(execution: StepExecution): Promise<Result> {
  const { journal, step } = execution.task;
  const pass = passOf(step.scope);
  const vertex = pass && journal.graph.vertices.get(pass.loop.node);
  const tool = pass && toolOfPass(findStep(journal.state, pass.loop)?.loop, pass.index);
  if (vertex && tool !== undefined) return { type: 'succeeded', output: await resultOfCall(execution, vertex, tool) };
  const loop = vertex?.node;
  if (!loop) {
    const { output } = journal.graph.document;
    return {
      type: 'succeeded',
      output: await (output === undefined ? lastOutputs(execution.task) : execution.resolve(output)),
    };
  }
  const output = await execution.resolve((loop.each ?? loop.config).collect);
  const again = loop.type === 'flow/repeat' && !(await evaluateCondition(loop.config.until, execution)).result;
  return { type: 'succeeded', output, ports: again ? [AGAIN_PORT] : [] };
}

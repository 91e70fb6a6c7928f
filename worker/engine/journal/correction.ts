import type { WorkflowNode } from '../../workflow/document.ts';
import type { Graph } from '../../workflow/graph.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { keyOf, type RunState, type StepRecord } from '../planner/state.ts';
import { catalogue } from '../registry/catalogue.ts';
import { deleteStep, type RunStorage, readPassesOf } from './storage.ts';

// What a retry on a corrected version has to do beyond forgetting the failed steps.

const differs = (a: unknown, b: unknown) => JSON.stringify(a) !== JSON.stringify(b);

/** The items of a step's `each`, and whether their results are kept as collected or as the step gave them. */
const eachPlanOf = ({ each }: WorkflowNode) => each && [each.items, each.collect === undefined];
const workOf = (node: WorkflowNode) => [node.type, node.config, eachPlanOf(node)];

/** The ids of the nodes whose work is not what it was. */
export function correctedNodes(before: Graph, after: Graph): string[] {
  return after.order.flatMap(({ id, node }) => {
    const old = before.vertices.get(id)?.node;
    return old && differs(workOf(old), workOf(node)) ? [id] : [];
  });
}

/** Forgets the passes of unfinished loops whose items were corrected, so that those loops start over. */
export function restartCorrectedLoops(storage: RunStorage, state: RunState, before: Graph, after: Graph): void {
  const planOf = (graph: Graph, { node }: StepRecord) => {
    const loop = graph.vertices.get(node)?.node;
    return loop && [loop.type, eachPlanOf(loop) ?? [loop.config.items, loop.config.batchSize]];
  };
  const hadEffect = ({ node, status }: StepRecord) =>
    status === 'succeeded' && catalogue.get(before.vertices.get(node)?.node.type ?? '')?.effect;
  const steps = [...state.scopes.values()].flatMap((scope) => [...scope.steps.values()]);
  const loops = steps.filter(
    (step) =>
      step.loop && (step.halted || step.status === 'cancelled') && differs(planOf(before, step), planOf(after, step)),
  );

  for (const loop of loops) {
    if (after.vertices.has(loop.node) && readPassesOf(storage, loop).some(hadEffect)) {
      throw new Refusal(
        'invalid',
        `The items of the loop "${keyOf(loop)}" were changed, and it has already acted on some of the old ones. Start a new run instead`,
      );
    }
  }
  for (const loop of loops) for (const step of [loop, ...readPassesOf(storage, loop)]) deleteStep(storage, step);
}

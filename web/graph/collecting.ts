import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import { applyEdit } from '../../worker/workflow/edits.ts';
import { buildGraph, type Vertex } from '../../worker/workflow/graph.ts';
import { formatPath } from '../../worker/workflow/json.ts';
import { isLoop } from '../../worker/workflow/node-type.ts';

const referenceTo = ({ id }: Vertex) => `{{ ${formatPath(['steps', id])} }}`;

/** The step that a loop's body ends in, when it ends in one. An inner loop's own body does not count. */
function lastStepOf({ body }: Vertex): Vertex | undefined {
  const ends = body.filter(({ outgoing }) => !outgoing.some(({ to }) => body.includes(to)));
  return ends.length === 1 ? ends[0] : undefined;
}

function isReadElsewhere({ id }: Vertex, { nodes, output }: WorkflowDocument): boolean {
  const texts = JSON.stringify([output, nodes.map(({ config, each }) => [config, each])]);
  return texts.includes(JSON.stringify(formatPath(['steps', id, 'results'])).slice(1, -1));
}

/**
 * While a loop is being built, what it collects follows the last step of its body.
 * That stops once the user writes "collect", or a step reads the loop's results.
 */
export function withLoopsCollecting(before: WorkflowDocument, after: WorkflowDocument): WorkflowDocument {
  if (before.edges === after.edges || !after.nodes.some(isLoop)) return after;
  const [old, current] = [buildGraph(before), buildGraph(after)];
  let document = after;
  for (const loop of current.order.filter(({ node }) => isLoop(node))) {
    const was = old.vertices.get(loop.id);
    if (!was) continue;
    const { collect } = loop.node.config;
    const [oldLast, last] = [lastStepOf(was), lastStepOf(loop)];
    const isFollowing = collect === undefined ? was.body.length === 0 : oldLast && collect === referenceTo(oldLast);
    if (!isFollowing || last?.id === oldLast?.id) continue;
    const isStillThere = loop.body.some(({ id }) => id === oldLast?.id);
    // A collected step that is gone is replaced only if nothing depends on it; otherwise validation names the gap.
    if ((isStillThere && !last) || (collect !== undefined && isReadElsewhere(loop, after))) continue;
    document = applyEdit(document, { op: 'updateNode', id: loop.id, config: { collect: last && referenceTo(last) } });
  }
  return document;
}

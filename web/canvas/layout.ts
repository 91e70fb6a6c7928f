import { graphlib, layout } from '@dagrejs/dagre';
import type { Position, WorkflowDocument } from '../../worker/workflow/document.ts';

export const NODE_SIZE = { width: 224, height: 56 };
const GAP = { x: 32, y: 64 };

/** Gives a position to every node that has none. */
export function withPositions(document: WorkflowDocument): WorkflowDocument {
  if (document.nodes.every((node) => node.position)) return document;
  const graph = new graphlib.Graph().setGraph({ nodesep: GAP.x, ranksep: GAP.y });
  for (const { id } of document.nodes) graph.setNode(id, { ...NODE_SIZE });
  // dagre puts a parent's later children on the left.
  for (const { from, to } of document.edges.toReversed())
    if (graph.hasNode(from) && graph.hasNode(to)) graph.setEdge(from, to, {});
  layout(graph);
  const placed = (id: string) => ({
    x: graph.node(id).x - NODE_SIZE.width / 2,
    y: graph.node(id).y - NODE_SIZE.height / 2,
  });
  return {
    ...document,
    nodes: document.nodes.map((node) => (node.position ? node : { ...node, position: placed(node.id) })),
  };
}

/** A free place for a new node, below all the others. */
export function nextPosition({ nodes }: WorkflowDocument): Position {
  const lowest = nodes.flatMap((node) => node.position ?? []).sort((a, b) => b.y - a.y)[0];
  return lowest ? { x: lowest.x, y: lowest.y + NODE_SIZE.height + GAP.y } : { x: 0, y: 0 };
}

import type { Comparison, Diff } from '../../../worker/workflow/changes.ts';
import type { WorkflowDocument } from '../../../worker/workflow/document.ts';

/** `after` with the removed steps put back, and a mark for each step that differs, to be drawn as one graph. */
export function overlay(after: WorkflowDocument, { nodes, edges }: Comparison) {
  // Their old places may be taken.
  const removed = nodes.filter(({ diff }) => diff === 'removed').map(({ node }) => ({ ...node, position: undefined }));
  const isRemoved = (id: string) => removed.some((node) => node.id === id);
  const theirEdges = edges.map(({ edge }) => edge).filter(({ from, to }) => isRemoved(from) || isRemoved(to));
  const marks = new Map<string, { diff: Diff }>(nodes.map(({ node, diff }) => [node.id, { diff }]));
  const isKept = (id: string) => (marks.get(id)?.diff ?? 'changed') === 'changed';
  for (const { edge } of edges) if (isKept(edge.from) && isKept(edge.to)) marks.set(edge.to, { diff: 'changed' });
  return { marks, document: { ...after, nodes: [...after.nodes, ...removed], edges: [...after.edges, ...theirEdges] } };
}

import type { WorkflowDocument } from '../../../workflow/document.ts';
import { buildGraph, type Vertex } from '../../../workflow/graph.ts';
import type { Catalogue } from '../../../workflow/node-type.ts';

function descendantsOf(start: Vertex): Set<Vertex> {
  const found = new Set([start]);
  for (const vertex of found) for (const { to } of vertex.outgoing) found.add(to);
  return found;
}

/** The steps after which two branches both act on the outside. n8n ran such branches one after the other. */
export function findParallelEffects(document: WorkflowDocument, catalogue: Catalogue): string[] {
  const hasEffect = ({ node }: Vertex) => !node.disabled && catalogue.get(node.type)?.effect === true;
  const forks = buildGraph(document).order.filter(({ outgoing }) =>
    [...Map.groupBy(outgoing, ({ port }) => port).values()].some((links) => {
      if (links.length < 2) return false;
      const branches = links.map(({ to }) => descendantsOf(to));
      const actsAlone = (branch: Set<Vertex>) =>
        [...branch].some(
          (vertex) => hasEffect(vertex) && branches.every((other) => other === branch || !other.has(vertex)),
        );
      return branches.filter(actsAlone).length > 1;
    }),
  );
  return forks.map(({ id }) => id);
}

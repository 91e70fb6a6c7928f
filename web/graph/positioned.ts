import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import type { Catalogue } from '../../worker/workflow/node-type.ts';
import { withNewNodesPlaced } from './geometry.ts';

export const lacksLayout = ({ nodes }: WorkflowDocument) => nodes.length > 1 && !nodes.some((node) => node.position);

/** The document with every node placed. Only one that has no positions at all loads the layout engine. */
export async function positioned(document: WorkflowDocument, catalogue: Catalogue): Promise<WorkflowDocument> {
  if (!lacksLayout(document)) return withNewNodesPlaced(document);
  return (await import('./layout.ts')).withPositions(document, catalogue);
}

import type { WorkflowDocument, WorkflowEdge, WorkflowNode } from '../../worker/workflow/document.ts';
import type { Catalogue } from '../../worker/workflow/node-type.ts';

// Steps, notes and edges share one selection. A step goes by its own id, which cannot hold a colon.

export const noteKey = (id: string) => `note:${id}`;
export const edgeKey = ({ from, port = '', to }: WorkflowEdge) => `edge:${from}:${port}:${to}`;

export const keysIn = ({ nodes, edges, notes = [] }: WorkflowDocument) =>
  new Set([...nodes.map(({ id }) => id), ...notes.map(({ id }) => noteKey(id)), ...edges.map(edgeKey)]);

/** The parts of a document that these keys name. */
export const partsOf = ({ nodes, edges, notes = [] }: WorkflowDocument, keys: ReadonlySet<string>) => ({
  nodes: nodes.filter(({ id }) => keys.has(id)),
  edges: edges.filter((edge) => keys.has(edgeKey(edge))),
  notes: notes.filter(({ id }) => keys.has(noteKey(id))),
});

/** React Flow wants a handle's id not to be empty, which the plain port's name is. */
export const handleOf = (port = '') => `port:${port}`;
export const portOf = (handle: string | null | undefined) => handle?.slice('port:'.length) ?? '';

export const edgeOf = (from: string, port: string | undefined, to: string): WorkflowEdge =>
  port ? { from, port, to } : { from, to };

/** What a step is called on screen. */
export const labelOf = (node: WorkflowNode, catalogue: Catalogue) =>
  node.label || catalogue.get(node.type)?.label || node.type;

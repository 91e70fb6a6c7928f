import { documentSchema, edgeSchema, nodeSchema, noteSchema, type WorkflowDocument } from './document.ts';
import type { JsonObject } from './json.ts';

function inOrder(value: object, keys: string[]): JsonObject {
  const entries = Object.entries(value).filter(([, member]) => member !== undefined);
  return Object.fromEntries(entries.sort(([a], [b]) => keys.indexOf(a) - keys.indexOf(b)));
}

const sorted = (value: object | undefined) => value && inOrder(value, Object.keys(value).sort());

/**
 * The document with its keys in one order, however it was edited.
 * Lists and the insides of a field's value keep theirs, which a run can depend on.
 */
export function toStableForm(document: WorkflowDocument): JsonObject {
  const nodes = document.nodes.map((node) => {
    const parts = {
      position: sorted(node.position),
      each: sorted(node.each),
      config: sorted(node.config),
      retry: sorted(node.retry),
    };
    return inOrder({ ...node, ...parts }, Object.keys(nodeSchema.shape));
  });
  const edges = document.edges.map((edge) => inOrder(edge, Object.keys(edgeSchema.shape)));
  const notes = document.notes?.map((note) =>
    inOrder({ ...note, position: sorted(note.position), size: sorted(note.size) }, Object.keys(noteSchema.shape)),
  );
  const settings = document.settings && sorted({ ...document.settings, limits: sorted(document.settings.limits) });
  return inOrder({ ...document, nodes, edges, notes, settings }, Object.keys(documentSchema.shape));
}

export const serializeDocument = (document: WorkflowDocument) => `${JSON.stringify(toStableForm(document), null, 2)}\n`;

export function fileNameFor(workflowName: string): string {
  const words = workflowName.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['workflow'];
  return `${words.join('-').slice(0, 80).toWellFormed()}.json`;
}

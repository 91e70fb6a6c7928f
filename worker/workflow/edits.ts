import { z } from 'zod';
import {
  documentSchema,
  edgeSchema,
  nodeSchema,
  noteSchema,
  settingsSchema,
  type WorkflowDocument,
  type WorkflowEdge,
  type WorkflowNode,
  type WorkflowNote,
} from './document.ts';
import { ancestorsOf, buildGraph } from './graph.ts';
import { limits } from './limits.ts';
import { Refusal } from './refusal.ts';

/** In `set` and `config`, null removes a field. */
function nodeChanges() {
  const { id: _id, config: _config, ...fields } = nodeSchema.shape;
  return z.strictObject(
    Object.fromEntries(Object.entries(fields).map(([name, schema]) => [name, schema.nullable().optional()])),
  ) as z.ZodType<{ [Field in keyof typeof fields]?: WorkflowNode[Field] | null }>;
}

/** Every change to a document is one of these, whoever makes it. */
export const editSchema = z.discriminatedUnion('op', [
  z.strictObject({ op: z.literal('addNode'), node: nodeSchema }),
  z.strictObject({
    op: z.literal('updateNode'),
    id: z.string(),
    set: nodeChanges().optional(),
    config: z.record(z.string(), z.unknown()).optional(),
  }),
  z.strictObject({ op: z.literal('removeNode'), id: z.string() }),
  z.strictObject({ op: z.literal('addEdge'), edge: edgeSchema }),
  z.strictObject({ op: z.literal('removeEdge'), edge: edgeSchema }),
  z.strictObject({ op: z.literal('addNote'), note: noteSchema }),
  z.strictObject({ op: z.literal('updateNote'), id: z.string(), set: noteSchema.omit({ id: true }).partial() }),
  z.strictObject({ op: z.literal('removeNote'), id: z.string() }),
  z.strictObject({ op: z.literal('replaceDocument'), document: documentSchema }),
  z.strictObject({
    op: z.literal('updateWorkflow'),
    set: z.strictObject({
      name: z.string().optional(),
      description: z.string().nullable().optional(),
      output: z.unknown().optional(),
      settings: settingsSchema.nullable().optional(),
    }),
  }),
]);

export type Edit = z.infer<typeof editSchema>;

export const isSameEdge = (a: WorkflowEdge, b: WorkflowEdge) =>
  a.from === b.from && a.to === b.to && (a.port ?? '') === (b.port ?? '');

function withChanges<Target extends object>(target: Target, changes: object = {}): Target {
  const removed = new Set(
    Object.entries(changes).flatMap(([key, value]) => (value === null || value === undefined ? [key] : [])),
  );
  return Object.fromEntries(Object.entries({ ...target, ...changes }).filter(([key]) => !removed.has(key))) as Target;
}

function requireNode(document: WorkflowDocument, id: string): WorkflowNode {
  const node = document.nodes.find((candidate) => candidate.id === id);
  if (!node) throw new Refusal('invalid', `There is no node "${id}"`);
  return node;
}

function requireNote(document: WorkflowDocument, id: string): WorkflowNote {
  const note = document.notes?.find((candidate) => candidate.id === id);
  if (!note) throw new Refusal('invalid', `There is no note "${id}"`);
  return note;
}

function addEdge(document: WorkflowDocument, edge: WorkflowEdge): WorkflowDocument {
  const source = requireNode(document, edge.from);
  const target = requireNode(document, edge.to);
  if (document.edges.some((existing) => isSameEdge(existing, edge))) return document;
  const vertex = buildGraph(document).vertices.get(edge.from);
  if (source === target || (vertex && [...ancestorsOf(vertex)].some(({ id }) => id === edge.to))) {
    const reason =
      source === target
        ? 'a step cannot follow itself'
        : `"${target.label || target.id}" already leads to "${source.label || source.id}"`;
    throw new Refusal('invalid', `That edge would make a cycle: ${reason}. Use a Loop or Repeat node to repeat steps`);
  }
  return { ...document, edges: [...document.edges, edge] };
}

/** Returns the changed document, which shares every untouched node with the old one, or throws a refusal. */
export function applyEdit(document: WorkflowDocument, edit: Edit): WorkflowDocument {
  const { nodes, edges, notes = [] } = document;
  switch (edit.op) {
    case 'addNode':
      if (nodes.some(({ id }) => id === edit.node.id))
        throw new Refusal('invalid', `There is already a node "${edit.node.id}"`);
      if (nodes.length >= limits.nodes)
        throw new Refusal('too_large', `A workflow holds at most ${limits.nodes.toLocaleString('en')} nodes`);
      return { ...document, nodes: [...nodes, edit.node] };
    case 'updateNode': {
      const node = requireNode(document, edit.id);
      const config = edit.config ? withChanges(node.config, edit.config) : node.config;
      const updated = { ...withChanges(node, edit.set), config };
      return { ...document, nodes: nodes.map((other) => (other === node ? updated : other)) };
    }
    case 'removeNode':
      requireNode(document, edit.id);
      return {
        ...document,
        nodes: nodes.filter(({ id }) => id !== edit.id),
        edges: edges.filter(({ from, to }) => from !== edit.id && to !== edit.id),
      };
    case 'addEdge':
      return addEdge(document, edit.edge);
    case 'removeEdge':
      return { ...document, edges: edges.filter((edge) => !isSameEdge(edge, edit.edge)) };
    case 'addNote':
      if (notes.some(({ id }) => id === edit.note.id))
        throw new Refusal('invalid', `There is already a note "${edit.note.id}"`);
      return { ...document, notes: [...notes, edit.note] };
    case 'updateNote': {
      const note = requireNote(document, edit.id);
      return { ...document, notes: notes.map((other) => (other === note ? withChanges(note, edit.set) : other)) };
    }
    case 'removeNote': {
      const note = requireNote(document, edit.id);
      return withChanges(document, { notes: notes.length > 1 ? notes.filter((other) => other !== note) : null });
    }
    case 'replaceDocument':
      return edit.document;
    case 'updateWorkflow':
      return withChanges(document, edit.set);
  }
}

/** A readable id that no node has yet, and that `steps.<id>` can name. */
export function freshNodeId(wanted: string, taken: ReadonlySet<string>): string {
  const words = wanted.toLowerCase().match(/[a-z0-9]+/g) ?? ['step'];
  const base = words.join('_').replace(/^\d/, 'step_$&').replace(/_\d+$/, '').slice(0, 60);
  let id = base;
  for (let count = 2; taken.has(id); count++) id = `${base}_${count}`;
  return id;
}

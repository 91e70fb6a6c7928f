import type { Position, WorkflowDocument } from '../../worker/workflow/document.ts';
import { type Edit, freshNodeId } from '../../worker/workflow/edits.ts';
import { isObject } from '../../worker/workflow/json.ts';
import { type Catalogue, childSchema, type FieldSchema } from '../../worker/workflow/node-type.ts';
import { Refusal } from '../../worker/workflow/refusal.ts';
import { inBackground } from '../draft/background.ts';
import { renameSteps } from '../fields/scan.ts';
import { type Box, boxAround, boxOf, GAP, NOTE_SIZE, snapped } from '../graph/geometry.ts';
import { noteKey } from '../graph/ids.ts';

/** Reads copied steps, or any workflow document, from text. */
export async function readFragment(text: string): Promise<WorkflowDocument> {
  let json: unknown;
  try {
    json = JSON.parse(text.trim());
  } catch {
    throw new Refusal('bad_request', 'The clipboard holds no steps. Copy some from a workflow first');
  }
  return inBackground('parseDocument', isObject(json) && isObject(json.document) ? json.document : json);
}

export function remap(value: unknown, schema: FieldSchema | undefined, newIds: ReadonlyMap<string, string>): unknown {
  if (schema?.templates === 'none' && !(schema.rules && isObject(value))) return value;
  if (typeof value === 'string') return renameSteps(value, newIds);
  if (Array.isArray(value)) return value.map((item) => remap(item, schema?.items, newIds));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, child]) => [key, remap(child, childSchema(schema, key), newIds)]),
  );
}

/** An id is kept where it is free. */
function idsFor(newcomers: { id: string }[], present: { id: string }[]): Map<string, string> {
  const inUse = new Set(present.map(({ id }) => id));
  const taken = new Set([...inUse, ...newcomers.map(({ id }) => id)]);
  return new Map(
    newcomers.map(({ id }) => {
      const fresh = inUse.has(id) ? freshNodeId(id, taken) : id;
      taken.add(fresh);
      return [id, fresh];
    }),
  );
}

const overlaps = (a: Box, b: Box) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** How far a fragment moves to be centred on `at`, and then to the right until it covers no step. */
function offsetFor({ nodes, notes = [] }: WorkflowDocument, into: WorkflowDocument, at?: Position): Position {
  const box = boxAround([
    ...nodes.map(boxOf),
    ...notes.map(({ position, size = NOTE_SIZE }) => ({ ...position, ...size })),
  ]);
  const placed = at
    ? { ...box, x: at.x - box.width / 2, y: at.y - box.height / 2 }
    : { ...box, x: box.x + box.width + GAP.x };
  for (const other of into.nodes.map(boxOf).sort((a, b) => a.x - b.x))
    if (overlaps(placed, other)) placed.x = other.x + other.width + GAP.x;
  return snapped({ x: placed.x - box.x, y: placed.y - box.y });
}

/** The edits that add a fragment, with references among its steps following their new ids, and the keys of what is added. */
export function insertFragment(
  fragment: WorkflowDocument,
  into: WorkflowDocument,
  catalogue: Catalogue,
  at?: Position,
) {
  const { nodes, edges, notes = [] } = fragment;
  const nodeIds = idsFor(nodes, into.nodes);
  const noteIds = idsFor(notes, into.notes ?? []);
  const offset = offsetFor(fragment, into, at);
  const moved = ({ x, y }: Position) => ({ x: x + offset.x, y: y + offset.y });

  const edits: Edit[] = [];
  for (const node of nodes) {
    const config = remap(node.config, catalogue.get(node.type)?.input, nodeIds) as typeof node.config;
    const each = remap(node.each, undefined, nodeIds) as typeof node.each;
    edits.push({
      op: 'addNode',
      node: { ...node, id: nodeIds.get(node.id) ?? node.id, config, each, position: moved(boxOf(node)) },
    });
  }
  for (const edge of edges) {
    const [from, to] = [nodeIds.get(edge.from), nodeIds.get(edge.to)];
    if (from && to) edits.push({ op: 'addEdge', edge: { ...edge, from, to } });
  }
  for (const note of notes)
    edits.push({
      op: 'addNote',
      note: { ...note, id: noteIds.get(note.id) ?? note.id, position: moved(note.position) },
    });
  return { edits, nodeIds, keys: [...nodeIds.values(), ...[...noteIds.values()].map(noteKey)] };
}

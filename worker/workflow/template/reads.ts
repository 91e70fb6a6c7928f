import { type Graph, loopsAround, type Vertex } from '../graph.ts';
import type { FieldSchema } from '../node-type.ts';
import { firstKey, isItemRoot } from './expression.ts';
import { findTemplates } from './find.ts';
import { parseTemplate } from './parse.ts';

/**
 * The ids of the nodes whose values the templates in `value` read, from where `vertex` stands.
 * `trigger` counts as the node `triggerId`, `loop` and `tool` as the loops around it, and `item` as the node that has `each`.
 */
export function nodesReadBy(
  value: unknown,
  schema: FieldSchema | undefined,
  place: { graph: Graph; vertex?: Vertex; triggerId: string },
): Set<string> {
  const { graph, vertex, triggerId } = place;
  const paths = findTemplates(value, schema)
    .flatMap(({ text }) => parseTemplate(text, (id) => graph.vertices.get(id)?.node.label).placeholders)
    .flatMap(({ expression }) => expression.reads);
  const ids = paths.flatMap((path) => {
    if (path.root === 'trigger') return [triggerId];
    if (isItemRoot(path.root)) return vertex?.perItem ? [vertex.id] : [];
    if (path.root === 'loop' || path.root === 'tool') return vertex ? loopsAround(vertex).map(({ id }) => id) : [];
    return path.root === 'steps' ? (firstKey(path) ?? [...graph.vertices.keys()]) : [];
  });
  return new Set(ids);
}

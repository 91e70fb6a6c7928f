import { isTrigger, type WorkflowDocument, type WorkflowEdge, type WorkflowNode } from '../../workflow/document.ts';
import { EACH_FIELDS } from '../../workflow/each.ts';
import { ancestorsOf, buildGraph, entersBody, type Graph, loopsAround, type Vertex } from '../../workflow/graph.ts';
import { BODY_PORT, hasBody } from '../../workflow/node-type.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { hasTemplate, parseTemplate } from '../../workflow/template/parse.ts';
import { nodesReadBy } from '../../workflow/template/reads.ts';
import { catalogue } from '../registry/catalogue.ts';
import { toolStandIn } from './tool-stand-in.ts';

/** Earlier steps' values, by the key of each step in the first pass of its loops. Undefined is a step that was skipped. */
export type PastValues = (vertices: Vertex[]) => Promise<Map<string, unknown>>;

export const firstPassKey = (vertex: Vertex) =>
  loopsAround(vertex).reduce((key, loop) => `${loop.id}[0]/${key}`, vertex.id);

/** A list as it is written in a field, cut to its first items. */
export function firstItems(items: unknown, count: number): unknown {
  if (Array.isArray(items)) return items.slice(0, count);
  const source =
    typeof items === 'string' && hasTemplate(items) && parseTemplate(items).placeholders[0]?.expression.source;
  // What is no list is passed on as it is, for the step to refuse by name.
  return `{{ ((list) => (Array.isArray(list) ? list.slice(0, ${count}) : list))(${source || '[]'}) }}`;
}

/** A loop around the step makes its first pass only. */
function firstPassOnly(node: WorkflowNode): WorkflowNode {
  const { items, batchSize } = node.config;
  const config =
    node.type === 'flow/loop' ? { items: firstItems(items, Number(batchSize) || 1), batchSize } : { until: true };
  return { ...node, config, pinned: undefined, disabled: false, onError: undefined };
}

/** Whether a step can be worked out afresh when nothing stands in for it. */
export const onlyComputes = ({ type }: WorkflowNode) =>
  (type === 'flow/merge' || !type.startsWith('flow/')) && catalogue.get(type)?.effect === false;

function readsOf({ type, config, each }: WorkflowNode, place: Parameters<typeof nodesReadBy>[2]): Set<string> {
  return new Set([...nodesReadBy(config, catalogue.get(type)?.input, place), ...nodesReadBy(each, EACH_FIELDS, place)]);
}

function requireVertex(graph: Graph, nodeId: string): Vertex {
  const vertex = graph.vertices.get(nodeId);
  if (vertex && graph.order.includes(vertex)) return vertex;
  throw new Refusal('invalid', `There is no node "${nodeId}" outside a cycle`);
}

/** Chooses what takes the place of each earlier step whose value is needed. */
async function findStandIns(graph: Graph, tested: Vertex[], earlier: Set<Vertex>, triggerId: string, past: PastValues) {
  const target = tested[0] as Vertex;
  const around = loopsAround(target);
  const standInFor = ({ node, turn }: Vertex, depth: number) =>
    turn ? toolStandIn(node, (around[depth - 1] ?? target).tool, onlyComputes(target.node)) : firstPassOnly(node);
  const standIns = new Map<string, WorkflowNode>(around.map((loop, depth) => [loop.id, standInFor(loop, depth)]));
  const readers = [...tested, ...around];
  for (const reader of readers) {
    const read = readsOf(standIns.get(reader.id) ?? reader.node, { graph, vertex: reader, triggerId });
    const needed = [...earlier].filter(
      ({ id, node }) => read.has(id) && !standIns.has(id) && !isTrigger(node) && !node.disabled,
    );
    const values = needed.length > 0 ? await past(needed) : undefined;
    for (const vertex of needed) {
      const { id, node } = vertex;
      const pinned = node.pinned === undefined ? values?.get(firstPassKey(vertex)) : node.pinned;
      if (pinned !== undefined) standIns.set(id, { ...node, pinned });
      else if (values?.has(firstPassKey(vertex))) standIns.set(id, { ...node, disabled: true });
      else if (onlyComputes(node)) {
        standIns.set(id, { ...node, onError: undefined });
        readers.push(vertex);
      } else
        throw new Refusal(
          'invalid',
          `There is no output of "${node.label || id}" to use yet. Test it, run up to here, or pin one`,
        );
    }
  }
  return standIns;
}

/**
 * A document that runs one node, with its body if it is a loop, and gives that node's value.
 * Earlier steps are pinned or disabled, and every edge between them is live.
 */
export async function isolateStep(
  document: WorkflowDocument,
  nodeId: string,
  triggerId: string,
  past: PastValues,
): Promise<WorkflowDocument> {
  const graph = buildGraph(document);
  const target = requireVertex(graph, nodeId);
  const body = graph.order.filter((vertex) => loopsAround(vertex).includes(target));
  const earlier = ancestorsOf(target);
  const standIns = await findStandIns(graph, [target, ...body], earlier, triggerId, past);

  const nodes = graph.order.flatMap((vertex): WorkflowNode[] => {
    const { id, node } = vertex;
    if (id === triggerId || body.includes(vertex)) return [node];
    if (vertex === target)
      return [{ ...node, pinned: undefined, disabled: false, onError: undefined, join: undefined }];
    return earlier.has(vertex) && !isTrigger(node)
      ? [{ ...(standIns.get(id) ?? { ...node, disabled: true }), join: undefined }]
      : [];
  });

  const kept = new Set(nodes.map(({ id }) => id));
  const edges = graph.order.flatMap((vertex): WorkflowEdge[] => {
    if (!kept.has(vertex.id) || vertex.id === triggerId) return [];
    const links = vertex.incoming.filter(({ from }) => kept.has(from.id));
    if (links.length === 0) return [{ from: triggerId, to: vertex.id }];
    return links.map((link) => {
      if (entersBody(link) && loopsAround(target).includes(link.from))
        return { from: link.from.id, port: BODY_PORT, to: vertex.id };
      const isAsDrawn = body.includes(vertex) || entersBody(link);
      return { from: link.from.id, port: isAsDrawn ? link.port : hasBody(link.from.node) ? 'done' : '', to: vertex.id };
    });
  });

  // Inside loops, the value climbs out through what each one collects.
  let output = `steps[${JSON.stringify(nodeId)}]`;
  for (const loop of loopsAround(target)) {
    (standIns.get(loop.id) as WorkflowNode).config.collect = `{{ ${output} }}`;
    output = `steps[${JSON.stringify(loop.id)}].results[0]`;
  }
  return { format: document.format, name: document.name, nodes, edges, output: `{{ ${output} }}` };
}

/** The part of a document that leads to a node, with that node. Its branches are taken as in any run. */
export function upToStep(document: WorkflowDocument, nodeId: string, triggerId: string): WorkflowDocument {
  const graph = buildGraph(document);
  const target = requireVertex(graph, nodeId);
  const around = loopsAround(target);
  const earlier = new Set([...ancestorsOf(target), target]);
  if (![...earlier].some(({ id }) => id === triggerId))
    throw new Refusal('invalid', `No edges lead from the trigger "${triggerId}" to this step. Connect it first`);
  // A loop that ends before the step runs whole.
  const runsWhole = (loop: Vertex) => earlier.has(loop) && !around.includes(loop);
  const kept = graph.order.filter((vertex) => earlier.has(vertex) || loopsAround(vertex).some(runsWhole));
  const ids = new Set(kept.map(({ id }) => id));

  const nodes = kept.map((vertex) => {
    const { node } = vertex;
    if (!around.includes(vertex)) return node;
    // A loop around the step may have lost the steps that it collects, or that end it.
    const ifKept = (value: unknown) =>
      [...nodesReadBy(value, undefined, { graph, vertex, triggerId })].every((id) => ids.has(id)) ? value : undefined;
    const until = node.type === 'flow/repeat' ? (ifKept(node.config.until) ?? true) : undefined;
    const config = Object.entries({ ...node.config, collect: ifKept(node.config.collect), until });
    return {
      ...node,
      pinned: undefined,
      config: Object.fromEntries(config.filter(([, value]) => value !== undefined)),
    };
  });
  const edges = document.edges.filter(({ from, to }) => ids.has(from) && ids.has(to));
  return { format: document.format, name: document.name, nodes, edges };
}

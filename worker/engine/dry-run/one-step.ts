import { isTrigger, type WorkflowDocument, type WorkflowEdge, type WorkflowNode } from '../../workflow/document.ts';
import { ancestorsOf, buildGraph, entersBody, type Graph, loopsAround, type Vertex } from '../../workflow/graph.ts';
import { isLoop } from '../../workflow/node-type.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { hasTemplate, parseTemplate } from '../../workflow/template/parse.ts';
import { nodesReadBy } from '../../workflow/template/reads.ts';
import { catalogue } from '../registry/catalogue.ts';

/** A past run's values, by the key of the step in the first pass of each loop. Undefined is a step that was skipped. */
export type PastValues = (keys: string[]) => Promise<Map<string, unknown>>;

const firstPassKey = (vertex: Vertex) => loopsAround(vertex).reduce((key, loop) => `${loop.id}[0]/${key}`, vertex.id);

/** A loop around the step makes its first pass only. */
function firstPassOnly(node: WorkflowNode): WorkflowNode {
  const { items, batchSize } = node.config;
  const count = Number(batchSize) || 1;
  const source =
    typeof items === 'string' && hasTemplate(items) && parseTemplate(items).placeholders[0]?.expression.source;
  const first = Array.isArray(items) ? items.slice(0, count) : `{{ (${source || '[]'}).slice(0, ${count}) }}`;
  const config = node.type === 'flow/loop' ? { items: first, batchSize } : { until: true };
  return { ...node, config, pinned: undefined, disabled: false, onError: undefined };
}

/** Whether a step can be worked out afresh when nothing stands in for it. */
const onlyComputes = ({ type }: WorkflowNode) =>
  (type === 'flow/merge' || !type.startsWith('flow/')) && catalogue.get(type)?.effect === false;

/** Chooses what takes the place of each earlier step whose value is needed. */
async function findStandIns(
  graph: Graph,
  tested: Vertex[],
  earlier: Set<Vertex>,
  triggerId: string,
  past?: PastValues,
) {
  const around = loopsAround(tested[0] as Vertex);
  const standIns = new Map<string, WorkflowNode>(around.map(({ id, node }) => [id, firstPassOnly(node)]));
  const readers = [...tested, ...around];
  for (const reader of readers) {
    const { config, type } = standIns.get(reader.id) ?? reader.node;
    const read = nodesReadBy(config, catalogue.get(type)?.input, { graph, vertex: reader, triggerId });
    const needed = [...earlier].filter(
      ({ id, node }) => read.has(id) && !standIns.has(id) && !isTrigger(node) && !node.disabled,
    );
    const values = needed.length > 0 ? await past?.(needed.map(firstPassKey)) : undefined;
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
          `There is no output of "${node.label || id}" to use. Pin one, or run the workflow once`,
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
  past?: PastValues,
): Promise<WorkflowDocument> {
  const graph = buildGraph(document);
  const target = graph.vertices.get(nodeId);
  if (!target || !graph.order.includes(target))
    throw new Refusal('invalid', `There is no node "${nodeId}" outside a cycle`);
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
      const isAsDrawn = body.includes(vertex) || entersBody(link);
      return { from: link.from.id, port: isAsDrawn ? link.port : isLoop(link.from.node) ? 'done' : '', to: vertex.id };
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

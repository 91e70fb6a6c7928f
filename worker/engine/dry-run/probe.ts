import type { WorkflowDocument, WorkflowNode } from '../../workflow/document.ts';
import { freshNodeId } from '../../workflow/edits.ts';
import { buildGraph, type Vertex } from '../../workflow/graph.ts';
import { formatPath } from '../../workflow/json.ts';
import { BODY_PORT, isLoop, passThroughPort } from '../../workflow/node-type.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { isSameJson } from '../../workflow/same-json.ts';
import { toolsOf } from '../../workflow/tools.ts';
import { firstItems } from './one-step.ts';

interface Probe {
  value: unknown;
  /** Without one, the probe stands where the workflow's output is evaluated. */
  node?: string;
  /** It stands at the end of a pass of that node. */
  pass: boolean;
  /** A list whose first item the value sees as `item`. */
  items?: unknown;
}

const after = (vertices: Vertex[]) => vertices.map(({ node }) => ({ from: node.id, port: passThroughPort(node) }));

/** The place where a tool's result is evaluated. A preview does not say which tool it is for, so its text has to. */
function endOfTool({ id, node, body }: Vertex, value: unknown) {
  const tools = toolsOf(node);
  const isNamed = (step: Vertex) => JSON.stringify(value).includes(formatPath(['steps', step.id]));
  const owner = tools.find(({ result }) => isSameJson(result, value))?.port ?? body.find(isNamed)?.tool;
  const port = String(owner ?? tools[0]?.port);
  return [{ from: id, port }, ...after(body.filter(({ tool }) => tool === port))];
}

/** The document with one more node, which evaluates a value where a template would be. `path` finds it in that node's output. */
export function withProbe(document: WorkflowDocument, { value, node: nodeId, pass, items }: Probe) {
  const graph = buildGraph(document);
  const vertex = graph.vertices.get(nodeId ?? '');
  if (nodeId !== undefined && !vertex) throw new Refusal('invalid', `There is no node "${nodeId}"`);
  const id = freshNodeId('preview', new Set(graph.vertices.keys()));
  let sources = vertex ? vertex.incoming.map(({ from, port }) => ({ from: from.id, port })) : after(graph.top);
  if (vertex?.turn && pass) sources = endOfTool(vertex, value);
  else if (vertex && pass)
    sources = isLoop(vertex.node) ? [{ from: vertex.id, port: BODY_PORT }, ...after(vertex.body)] : after([vertex]);
  const each = items === undefined ? undefined : { items: firstItems(items, 1) };
  const probe: WorkflowNode = { id, type: 'data/set', each, config: { value } };
  const edges = [...document.edges, ...sources.map((source) => ({ ...source, to: id }))];
  return { id, path: each ? ['results', 0] : [], document: { ...document, nodes: [...document.nodes, probe], edges } };
}

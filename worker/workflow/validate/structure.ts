import { isTrigger, type WorkflowDocument } from '../document.ts';
import { findCycle, type Graph, loopOfLink, toolOfLink, type Vertex } from '../graph.ts';
import { type Issue, quoteAll } from '../issues.ts';
import { type Catalogue, ERROR_PORT, PLAIN_PORT, portsOf } from '../node-type.ts';

const ID_PATTERN = /^[\p{L}\p{N}_$-]+$/u;

function* checkIds({ nodes }: WorkflowDocument): Generator<Issue> {
  const seen = new Set<string>();
  for (const { id } of nodes) {
    if (seen.has(id)) yield { node: id, field: 'id', message: `Two nodes have the id "${id}". Give each its own` };
    else if (!ID_PATTERN.test(id) || id === '__proto__') {
      yield { node: id, field: 'id', message: `"${id}" cannot be an id. Use letters, digits, _ and -` };
    }
    seen.add(id);
  }
}

function describeMissingPort(port: string, ports: string[]): string {
  const named = ports.filter((name) => name !== PLAIN_PORT);
  if (ports.length === 0) return 'Nothing can follow this node. Remove its edge';
  if (port === PLAIN_PORT) return `An edge from this node needs a port: ${quoteAll(named)}`;
  if (port === ERROR_PORT) return 'An edge leaves by the port "error". Set onError to "branch", or remove the edge';
  return `This node has no port "${port}". ${named.length > 0 ? `Use ${quoteAll(named)}` : 'Leave the port out'}`;
}

function* checkEdges({ document, vertices }: Graph, catalogue: Catalogue): Generator<Issue> {
  for (const { from, to, port = PLAIN_PORT } of document.edges) {
    const source = vertices.get(from)?.node;
    const target = vertices.get(to)?.node;
    if (!source || !target) {
      yield {
        node: (source ?? target)?.id,
        field: 'edges',
        message: `The edge from "${from}" to "${to}" names "${source ? to : from}", which is no node. Remove the edge or add the node`,
      };
      continue;
    }
    if (isTrigger(target)) {
      yield {
        node: to,
        field: 'edges',
        message: `A trigger starts a run, so nothing leads to it. Remove the edge from "${from}"`,
      };
    }
    const type = catalogue.get(source.type);
    const ports = portsOf(source, type);
    if (type && !ports.includes(port)) yield { node: from, field: 'edges', message: describeMissingPort(port, ports) };
  }
}

function* checkPlacement(vertex: Vertex): Generator<Issue> {
  const { id, node, incoming } = vertex;
  if (incoming.length === 0 && !isTrigger(node)) {
    yield { node: id, severity: 'warning', message: 'No edge leads here, so this step never runs. Connect it' };
  }
  const loops = new Set(incoming.map(loopOfLink));
  if (loops.size > 1) {
    const loop = [...loops].find((candidate) => candidate !== undefined);
    const [inside, itself] = loop?.turn ? ['a tool of the agent', 'agent'] : ['the loop', 'loop'];
    yield {
      node: id,
      field: 'edges',
      message: `Edges lead here from both inside and outside ${inside} "${loop?.id}". Connect earlier steps to the ${itself} itself, and later ones to its port "done"`,
    };
  } else if (new Set(incoming.map(toolOfLink)).size > 1) {
    const message = 'Edges lead here from several tools. A step belongs to one tool, so give each a copy of it';
    yield { node: id, field: 'edges', message };
  }
}

export function* checkStructure(graph: Graph, catalogue: Catalogue): Generator<Issue> {
  yield* checkIds(graph.document);
  if (!graph.document.nodes.some(isTrigger)) yield { message: 'The workflow has no trigger. Add one to start it' };
  yield* checkEdges(graph, catalogue);
  const cycle = findCycle(graph);
  if (cycle) {
    yield {
      node: cycle[0],
      field: 'edges',
      message: `The edges form a cycle: ${cycle.join(' → ')}. Remove one of them, and use a Loop or Repeat node to repeat steps`,
    };
  }
  for (const vertex of graph.order) yield* checkPlacement(vertex);
}

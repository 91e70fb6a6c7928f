import type { WorkflowDocument, WorkflowNode } from './document.ts';
import { BODY_PORT, isAgent, isBodyPort, PLAIN_PORT } from './node-type.ts';

export interface Link {
  from: Vertex;
  port: string;
  to: Vertex;
}

export interface Vertex {
  id: string;
  node: WorkflowNode;
  incoming: Link[];
  outgoing: Link[];
  /** The innermost loop whose body holds this node. An agent is a loop, and its tools are its body. */
  loop?: Vertex;
  /** For a loop: the nodes directly in its body, parents first. */
  body: Vertex[];
  /** For a node with `each`: the body of the loop that it is, which is the same node as it runs for one item. */
  perItem?: Vertex;
  /** For an agent: the step that is one call of its model. */
  turn?: Vertex;
  /** For a node directly in an agent's body: the port of its tool. */
  tool?: string;
}

export interface Graph {
  document: WorkflowDocument;
  vertices: ReadonlyMap<string, Vertex>;
  /** Parents before children. Nodes on a cycle, or after one, are left out. */
  order: Vertex[];
  /** The nodes outside every loop, parents first. */
  top: Vertex[];
}

export const entersBody = (link: Link) =>
  link.to === link.from.perItem || link.to === link.from.turn || isBodyPort(link.from.node, link.port);

/** The loop that a link leads into or stays in. */
export const loopOfLink = (link: Link) => (entersBody(link) ? link.from : link.from.loop);

/** The tool that a link leads into or stays in. */
export function toolOfLink(link: Link): string | undefined {
  if (!entersBody(link)) return link.from.tool;
  return link.from.turn ? link.port : undefined;
}

/** The loops around a node, innermost first. */
export function loopsAround(vertex: Vertex): Vertex[] {
  const loops: Vertex[] = [];
  for (let loop = vertex.loop; loop; loop = loop.loop) loops.push(loop);
  return loops;
}

function sortParentsFirst(vertices: Vertex[]): Vertex[] {
  const waiting = new Map(vertices.map((vertex) => [vertex, vertex.incoming.length]));
  const order = vertices.filter((vertex) => vertex.incoming.length === 0);
  for (const vertex of order) {
    for (const { to } of vertex.outgoing) {
      const left = (waiting.get(to) ?? 0) - 1;
      waiting.set(to, left);
      if (left === 0) order.push(to);
    }
  }
  return order;
}

function addPerItem(vertex: Vertex): void {
  const { each: _each, pinned: _pinned, onError, ...rest } = vertex.node;
  // Under `branch`, a failed item fails the whole step, which then takes the port.
  const node = { ...rest, onError: onError === 'continue' ? onError : undefined };
  const perItem: Vertex = { id: vertex.id, node, incoming: [], outgoing: [], body: [] };
  perItem.incoming.push({ from: vertex, port: BODY_PORT, to: perItem });
  vertex.perItem = perItem;
}

/** The type of an agent's turn. No document holds a node of it. */
export const TURN_TYPE = 'ai/agent#turn';

function addTurn(vertex: Vertex): void {
  const { id, label, connection, retry, timeout } = vertex.node;
  const node = { id, type: TURN_TYPE, config: {}, label, connection, retry, timeout };
  const turn: Vertex = { id, node, incoming: [], outgoing: [], body: [] };
  turn.incoming.push({ from: vertex, port: BODY_PORT, to: turn });
  vertex.turn = turn;
}

/** Indexes a document. It takes any draft: repeated and dangling edges are ignored. */
export function buildGraph(document: WorkflowDocument): Graph {
  const vertices = new Map<string, Vertex>();
  for (const node of document.nodes) vertices.set(node.id, { id: node.id, node, incoming: [], outgoing: [], body: [] });

  for (const edge of document.edges) {
    const from = vertices.get(edge.from);
    const to = vertices.get(edge.to);
    const port = edge.port ?? PLAIN_PORT;
    if (!from || !to || from.outgoing.some((link) => link.to === to && link.port === port)) continue;
    const link = { from, port, to };
    from.outgoing.push(link);
    to.incoming.push(link);
  }

  for (const vertex of vertices.values()) {
    if (isAgent(vertex.node)) addTurn(vertex);
    else if (vertex.node.each) addPerItem(vertex);
  }

  const order = sortParentsFirst([...vertices.values()]);
  const top: Vertex[] = [];
  for (const vertex of order) {
    const [first] = vertex.incoming;
    vertex.loop = first && loopOfLink(first);
    vertex.tool = first && toolOfLink(first);
    (vertex.loop?.body ?? top).push(vertex);
  }
  return { document, vertices, order, top };
}

export function ancestorsOf(vertex: Vertex): Set<Vertex> {
  const ancestors = new Set(vertex.incoming.map((link) => link.from));
  for (const ancestor of ancestors) for (const link of ancestor.incoming) ancestors.add(link.from);
  return ancestors;
}

/** One cycle as ids, first and last the same, or undefined when there is none. */
export function findCycle(graph: Graph): string[] | undefined {
  const sorted = new Set(graph.order);
  const trail: Vertex[] = [];
  let vertex = [...graph.vertices.values()].find((candidate) => !sorted.has(candidate));
  while (vertex && !trail.includes(vertex)) {
    trail.push(vertex);
    vertex = vertex.incoming.find((link) => !sorted.has(link.from))?.from;
  }
  return vertex && [...trail.slice(trail.indexOf(vertex)), vertex].map(({ id }) => id).reverse();
}

import { isTrigger } from '../../workflow/document.ts';
import { entersBody, type Vertex } from '../../workflow/graph.ts';

/**
 * How nodes wait for each other. In a series, all of a part waits for all of the part before, so a failure
 * stops exactly what an exception would. A web is what is left where a graph has neither structure.
 */
export type Shape = { vertices: Vertex[] } & (
  | { kind: 'node'; vertex: Vertex }
  | { kind: 'series' | 'parallel'; parts: Shape[] }
  | { kind: 'web' }
);

/** Deeper nesting reads worse than a web does. */
const DEEPEST = 8;

export const parentsOf = (vertex: Vertex) => vertex.incoming.flatMap((link) => (entersBody(link) ? [] : [link.from]));

/** Whether it may start while some of its parents are still running. */
export const startsEarly = (vertex: Vertex) =>
  vertex.node.join === 'any' && new Set(vertex.incoming.map(({ from }) => from)).size > 1;

/** Sets of vertices are bits. */
interface Order {
  bitOf(vertex: Vertex): bigint;
  /** The nodes that have always ended before this one starts. */
  before(vertex: Vertex): bigint;
}

function orderOf(vertices: Vertex[]): Order {
  const bits = new Map(vertices.map((vertex, index) => [vertex, 1n << BigInt(index)]));
  const earlier = new Map<Vertex, bigint>();
  const order: Order = { bitOf: (vertex) => bits.get(vertex) ?? 0n, before: (vertex) => earlier.get(vertex) ?? 0n };
  for (const vertex of vertices) {
    const [first = 0n, ...rest] = vertex.incoming.map(({ from }) => order.bitOf(from) | order.before(from));
    const isEarly = startsEarly(vertex);
    earlier.set(
      vertex,
      rest.reduce((all, one) => (isEarly ? all & one : all | one), first),
    );
  }
  return order;
}

function splitSeries(vertices: Vertex[], { bitOf, before }: Order): Vertex[][] {
  const beforeRest: bigint[] = [];
  let common = -1n;
  for (const vertex of vertices.toReversed()) {
    common &= before(vertex);
    beforeRest.push(common);
  }
  const parts: Vertex[][] = [];
  let passed = 0n;
  for (const vertex of vertices) {
    if (((beforeRest.pop() ?? 0n) & passed) === passed) parts.push([]);
    parts.at(-1)?.push(vertex);
    passed |= bitOf(vertex);
  }
  return parts;
}

function splitParallel(vertices: Vertex[]): Vertex[][] {
  const left = new Set(vertices);
  const groupOf = new Map<Vertex, Vertex>();
  for (const first of left) {
    const group = [first];
    left.delete(first);
    for (const vertex of group) {
      groupOf.set(vertex, first);
      const neighbours = [...parentsOf(vertex), ...vertex.outgoing.map(({ to }) => to)];
      group.push(...neighbours.filter((neighbour) => left.delete(neighbour)));
    }
  }
  return [...Map.groupBy(vertices, (vertex) => groupOf.get(vertex)).values()];
}

function decompose(vertices: Vertex[], order: Order, depth: number): Shape {
  const [vertex] = vertices;
  if (vertex && vertices.length === 1) return { kind: 'node', vertex, vertices };
  for (const kind of depth < DEEPEST ? (['series', 'parallel'] as const) : []) {
    const parts = kind === 'series' ? splitSeries(vertices, order) : splitParallel(vertices);
    if (parts.length !== 1) return { kind, vertices, parts: parts.map((part) => decompose(part, order, depth + 1)) };
  }
  return { kind: 'web', vertices };
}

/** The shape of the top level or of a loop's body, given parents first. */
export function shapeOf(scope: Vertex[], works: (vertex: Vertex) => boolean): Shape {
  // What does no work and waits for none has ended as soon as the scope begins.
  const timed = new Set<Vertex>();
  for (const vertex of scope) {
    const takesTime = works(vertex) || parentsOf(vertex).some((parent) => timed.has(parent));
    if (takesTime && !isTrigger(vertex.node)) timed.add(vertex);
  }
  return decompose([...timed], orderOf([...timed]), 0);
}

import { isTrigger, type WorkflowDocument, type WorkflowEdge } from '../../workflow/document.ts';
import { ancestorsOf, buildGraph, loopOfLink, type Vertex } from '../../workflow/graph.ts';
import { isLoop, PLAIN_PORT } from '../../workflow/node-type.ts';
import type { Report } from '../importer.ts';

// The predecessors walked a graph by other rules. These functions reshape it so that it runs the same by ours.

/** The ids of the nodes that a node refers to. */
type ReadsOf = (id: string) => ReadonlySet<string>;

const BRANCHING = ['flow/condition', 'flow/switch'];

const keyOf = ({ from, port = PLAIN_PORT, to }: WorkflowEdge) => JSON.stringify([from, port, to]);
const withoutRepeats = (edges: WorkflowEdge[]) => [...new Map(edges.map((edge) => [keyOf(edge), edge])).values()];

/** A node never ran twice, so an edge back to an earlier one did nothing. */
function dropEdgesBack({ nodes, edges }: WorkflowDocument, report: Report): WorkflowEdge[] {
  const outgoing = Map.groupBy(edges, ({ from }) => from);
  const triggers = new Set(nodes.filter(isTrigger).map(({ id }) => id));
  const [visited, trail] = [new Set<string>(), new Set<string>()];
  const dropped = new Set<WorkflowEdge>();

  function visit(id: string): void {
    if (visited.has(id)) return;
    visited.add(id);
    trail.add(id);
    for (const edge of outgoing.get(id) ?? []) {
      if (trail.has(edge.to) || triggers.has(edge.to)) dropped.add(edge);
      else visit(edge.to);
    }
    trail.delete(id);
  }

  for (const id of [...triggers, ...outgoing.keys()]) visit(id);
  for (const { from, to } of dropped)
    report.add('attention', `The edge back to "${to}" never ran it again, and was removed. A Repeat step can`, from);
  return edges.filter((edge) => !dropped.has(edge));
}

/** A disabled branching node opened every branch. Here it opens none, so edges go around it. */
function bypassDisabledBranching(document: WorkflowDocument, report: Report): WorkflowEdge[] {
  let { edges } = document;
  for (const { id, node, outgoing } of buildGraph(document).order) {
    if (!node.disabled || !BRANCHING.includes(node.type) || outgoing.length === 0) continue;
    const incoming = edges.filter(({ to }) => to === id);
    const around = incoming.flatMap((edge) => outgoing.map(({ to }) => ({ ...edge, to: to.id })));
    edges = withoutRepeats([...edges.filter(({ from }) => from !== id), ...around]);
    report.add(
      'attention',
      'While disabled it opened every branch, so edges now go around it. Rewire it to use it',
      id,
    );
  }
  return edges;
}

/** A step in a loop's body comes after all that precedes the loop, and may have no edge from there. */
function dropEdgesIntoLoops(document: WorkflowDocument, report: Report): WorkflowEdge[] {
  let { edges } = document;
  // A node's loop is taken from its first edge, so the later ones are judged only once the earlier are settled.
  for (let isChanged = true; isChanged; ) {
    const redundant = buildGraph({ ...document, edges }).order.flatMap(({ incoming }) => {
      const loops = new Set(incoming.map(loopOfLink));
      if (loops.size < 2) return [];
      const before = new Set([...loops].flatMap((loop) => (loop ? [...ancestorsOf(loop)] : [])));
      return incoming.filter(({ from, port }) => port === PLAIN_PORT && before.has(from));
    });
    for (const { from, to } of redundant)
      report.add('attention', `It runs in each pass of a loop, so its edge from "${from.id}" was removed`, to.id);
    const keys = new Set(redundant.map(({ from, to }) => keyOf({ from: from.id, to: to.id })));
    edges = edges.filter((edge) => !keys.has(keyOf(edge)));
    isChanged = keys.size > 0;
  }
  return edges;
}

/**
 * A step could read one on a parallel branch, if that had finished by then. An edge makes sure that it has.
 * Behind a condition or in a loop, an edge would also change when the step runs, so validation reports those.
 */
function connectParallelReads(document: WorkflowDocument, report: Report, readsOf: ReadsOf): WorkflowEdge[] {
  let { edges } = document;
  let graph = buildGraph(document);
  for (const { id } of document.nodes) {
    for (const readId of readsOf(id)) {
      const [reader, read] = [graph.vertices.get(id), graph.vertices.get(readId)];
      if (!reader || !read || reader === read || isTrigger(read.node) || read.loop) continue;
      const before = ancestorsOf(reader);
      if (before.has(read) || ancestorsOf(read).has(reader) || read.outgoing.some(({ port }) => port)) continue;
      const isAlwaysReached =
        [...before].some(({ node }) => isTrigger(node)) &&
        [reader, ...before].every(({ incoming }) => incoming.every(({ port }) => port === PLAIN_PORT));
      if (!isAlwaysReached || BRANCHING.includes(read.node.type) || isLoop(read.node)) continue;
      report.add('attention', `It reads "${readId}" on a parallel branch, and now waits for it`, id);
      edges = [...edges, { from: readId, to: id }];
      graph = buildGraph({ ...document, edges });
    }
  }
  return edges;
}

export function rewire(document: WorkflowDocument, readsOf: ReadsOf, report: Report): WorkflowEdge[] {
  let edges = withoutRepeats(document.edges);
  if (edges.length < document.edges.length) report.add('converted', 'Repeated edges were removed');
  for (const reshape of [dropEdgesBack, bypassDisabledBranching, dropEdgesIntoLoops])
    edges = reshape({ ...document, edges }, report);
  return connectParallelReads({ ...document, edges }, report, readsOf);
}

/** Whether the node, or one after it, reads a step that only some of its branches pass through. */
function readsOneBranch(vertex: Vertex, readsOf: ReadsOf): boolean {
  const branches = vertex.incoming.map(({ from }) => new Set([from, ...ancestorsOf(from)].map(({ id }) => id)));
  const readers = new Set([vertex]);
  for (const reader of readers) {
    for (const id of readsOf(reader.id)) {
      if (branches.some((branch) => branch.has(id)) && !branches.every((branch) => branch.has(id))) return true;
    }
    for (const { to } of reader.outgoing) readers.add(to);
  }
  return false;
}

/** A node ran on the first arrival. It still does, unless that would be a race for data that it needs. */
export function firstArrivalJoins(document: WorkflowDocument, readsOf: ReadsOf, report: Report): Set<string> {
  const joins = new Set<string>();
  for (const vertex of buildGraph(document).order) {
    if (new Set(vertex.incoming.map(({ from }) => from)).size < 2) continue;
    if (vertex.node.type === 'flow/merge' || readsOneBranch(vertex, readsOf)) {
      report.add('converted', 'It now waits for all its branches, since their outputs are used', vertex.id);
    } else {
      report.add('converted', 'It runs when the first of its branches arrives, as before', vertex.id);
      joins.add(vertex.id);
    }
  }
  return joins;
}

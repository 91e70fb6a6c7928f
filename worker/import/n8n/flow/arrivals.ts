import { areAllExclusive, type Stream } from '../items/stream.ts';
import { converters } from '../nodes/index.ts';
import { Parameters } from '../source/parameters.ts';
import type { SourceEdge, SourceNode } from '../source/workflow.ts';
import type { NodeContext } from '../steps/context.ts';
import { join } from '../steps/control.ts';
import type { SourceGraph } from './graph.ts';

export interface Arrival {
  edge: SourceEdge;
  stream: Stream;
}

/** Past these, copies of the nodes that follow would bury the workflow. */
const MOST_COPIES = 3;
const LONGEST_COPIED_TAIL = 10;

function seesWholeList({ kind, parameters, executeOnce, disabled }: SourceNode): boolean {
  const { seesWholeList: sees = false } = converters.get(kind) ?? {};
  if (disabled) return false;
  return executeOnce === true || (typeof sees === 'function' ? sees(new Parameters(parameters)) : sees);
}

/** n8n runs a node once for each connection that brings items. Appending them is the same, unless a node sees the whole list. */
export function joinInto(graph: SourceGraph, node: NodeContext, streams: Stream[]): Stream | undefined {
  if (streams.length <= 1) return streams[0];
  const affected = areAllExclusive(streams) ? undefined : [...graph.reachedFrom([node.source])].find(seesWholeList);
  if (affected) {
    const message = `In n8n, "${affected.name}" ran once for each connection that brought items here. It now runs once, with all of them`;
    node.note('attention', message);
  }
  return join(node, streams, { id: node.idFor('input'), label: `Items for ${node.source.name}` });
}

function canCopyTail(graph: SourceGraph, source: SourceNode, streams: Stream[]): boolean {
  if (streams.length < 2 || streams.length > MOST_COPIES || areAllExclusive(streams)) return false;
  const tail = [...graph.reachedFrom([source])];
  const isPlain = (node: SourceNode) =>
    converters.has(node.kind) &&
    node.kind !== 'merge' &&
    (node === source || graph.edgesTo(node).length === 1) &&
    graph.edgesTo(node).every((edge) => !graph.backEdges.has(edge));
  return tail.length <= LONGEST_COPIED_TAIL && tail.every(isPlain) && tail.some(seesWholeList);
}

/** For each time that a node is converted, a function that draws what joins its connections, and gives its inputs. */
export function runsOf({ graph }: { graph: SourceGraph }, source: SourceNode, arrivals: Arrival[]) {
  const streams = arrivals.map(({ stream }) => stream);
  if (source.kind !== 'merge' && canCopyTail(graph, source, streams)) {
    return streams.map((stream, index) => (node: NodeContext) => {
      if (index > 0) node.note('converted', 'In n8n it ran once for each connection into it, so each has a copy of it');
      return [stream];
    });
  }
  const byInput = Map.groupBy(arrivals, ({ edge }) =>
    converters.has(source.kind) && source.kind !== 'merge' ? 0 : Math.min(edge.input, 99),
  );
  const count = Math.max(-1, ...byInput.keys()) + 1;
  const inputsFor = (node: NodeContext) =>
    Array.from({ length: count }, (_, input) =>
      joinInto(graph, node, byInput.get(input)?.map(({ stream }) => stream) ?? []),
    );
  return [inputsFor];
}

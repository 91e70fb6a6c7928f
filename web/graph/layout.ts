import { graphlib, layout } from '@dagrejs/dagre';
import type { Position, WorkflowDocument } from '../../worker/workflow/document.ts';
import { buildGraph, type Vertex } from '../../worker/workflow/graph.ts';
import { type Catalogue, portsOf } from '../../worker/workflow/node-type.ts';
import { toolsOf } from '../../worker/workflow/tools.ts';
import { BODY_OFFSET, type Box, boxAround, frameAround, GAP, NODE_SIZE, portOffset, snapped } from './geometry.ts';

/** Nodes that move as one, placed around their own origin. */
interface Block {
  places: Map<string, Position>;
  box: Box;
}

const FRAME_CLEARANCE = 20;

function moveInto(places: Block['places'], block: Block, by: Position): Box {
  for (const [id, { x, y }] of block.places) places.set(id, { x: x + by.x, y: y + by.y });
  return { ...block.box, x: block.box.x + by.x, y: block.box.y + by.y };
}

/** An agent's tools side by side, in the order of their ports. */
function arrangeTools({ body }: Vertex, ports: string[], catalogue?: Catalogue): Block {
  const places: Block['places'] = new Map();
  const boxes: Box[] = [];
  let x = 0;
  for (const steps of ports.map((port) => body.filter(({ tool }) => tool === port))) {
    if (steps.length === 0) continue;
    const block = arrange(steps, catalogue);
    boxes.push(moveInto(places, block, { x: x - block.box.x, y: -block.box.y }));
    x += block.box.width + GAP.x;
  }
  return { places, box: boxAround(boxes) };
}

/** A node alone, or a loop with its body below and to the left, which leaves the edge from "done" a clear way down. */
function blockOf(vertex: Vertex, catalogue?: Catalogue): Block {
  const places = new Map([[vertex.id, { x: 0, y: 0 }]]);
  const own = { x: 0, y: 0, ...NODE_SIZE };
  if (vertex.body.length === 0) return { places, box: own };
  const ports = portsOf(vertex.node, catalogue?.get(vertex.node.type));
  const body = vertex.turn ? arrangeTools(vertex, ports, catalogue) : arrange(vertex.body, catalogue);
  const frame = frameAround([body.box]);
  const doneAt = portOffset(vertex.turn ? toolsOf(vertex.node).length : 1, Math.max(2, ports.length));
  const by = { x: doneAt - FRAME_CLEARANCE - (frame.x + frame.width), y: BODY_OFFSET.y - body.box.y };
  return { places, box: boxAround([own, frameAround([moveInto(places, body, by)])]) };
}

function arrange(vertices: Vertex[], catalogue?: Catalogue): Block {
  // Without joins, the first ranks and the first order that dagre finds are already the best.
  const isTree = vertices.every(({ incoming }) => incoming.length <= 1);
  const ranker = isTree ? 'tight-tree' : 'network-simplex';
  const graph = new graphlib.Graph().setGraph({ nodesep: GAP.x, edgesep: 2 * GAP.x, ranksep: GAP.y, ranker });
  const blocks = new Map(vertices.map((vertex) => [vertex.id, blockOf(vertex, catalogue)]));
  const middle = NODE_SIZE.width / 2;
  // dagre centres what it places, so a block claims as much room to the right of its head as to the left.
  for (const [id, { box }] of blocks) graph.setNode(id, { width: 2 * (middle - box.x), height: box.height });
  for (const { id, node, outgoing } of vertices) {
    const ports = portsOf(node, catalogue?.get(node.type));
    const leftToRight = outgoing.toSorted((a, b) => ports.indexOf(a.port) - ports.indexOf(b.port));
    // dagre's search for fewer crossings puts a parent's later children on the left.
    if (!isTree) leftToRight.reverse();
    for (const { to } of leftToRight) if (blocks.has(to.id)) graph.setEdge(id, to.id, {});
  }
  layout(graph, { disableOptimalOrderHeuristic: isTree });

  const places: Block['places'] = new Map();
  const boxes: Box[] = [];
  for (const [centre, row] of Map.groupBy(blocks, ([id]) => Number(graph.node(id).y))) {
    const y = centre - Math.max(...row.map(([, { box }]) => box.height)) / 2;
    for (const [id, block] of row) boxes.push(moveInto(places, block, { x: graph.node(id).x - middle, y }));
  }
  return { places, box: boxAround(boxes) };
}

/** A tidy position for every node, top to bottom. The catalogue gives the order of ports. */
export function tidyPositions(document: WorkflowDocument, catalogue?: Catalogue): Map<string, Position> {
  const outsideLoops = [...buildGraph(document).vertices.values()].filter((vertex) => !vertex.loop);
  if (outsideLoops.length === 0) return new Map();
  return new Map([...arrange(outsideLoops, catalogue).places].map(([id, place]) => [id, snapped(place)]));
}

/** Gives every node that has no position its tidy one. */
export function withPositions(document: WorkflowDocument, catalogue?: Catalogue): WorkflowDocument {
  if (document.nodes.every((node) => node.position)) return document;
  const places = tidyPositions(document, catalogue);
  const nodes = document.nodes.map((node) => (node.position ? node : { ...node, position: places.get(node.id) }));
  return { ...document, nodes };
}

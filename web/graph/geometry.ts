import type { Position, WorkflowDocument, WorkflowNode } from '../../worker/workflow/document.ts';

export interface Box extends Position {
  width: number;
  height: number;
}

export const GRID = 8;
export const NODE_SIZE = { width: 240, height: 56 };
export const NOTE_SIZE = { width: 240, height: 128 };
export const GAP = { x: 40, y: 72 };
/** From a node's top to the top of the one that follows it. */
export const ROW = NODE_SIZE.height + GAP.y;
/** The room between a loop's body and the frame around it. */
export const FRAME_PADDING = { top: 32, side: 16, bottom: 48 };
/** From a loop to the first step of its body, whose frame then ends left of the port "done". */
export const BODY_OFFSET = { x: -96, y: ROW + 16 };

const ORIGIN = { x: 0, y: 0 };
const snap = (value: number) => Math.round(value / GRID) * GRID;

export const snapped = ({ x, y }: Position): Position => ({ x: snap(x), y: snap(y) });

export const boxOf = (node: WorkflowNode): Box => ({ ...(node.position ?? ORIGIN), ...NODE_SIZE });

/** How far along a node's lower edge a port sits. */
export const portOffset = (index: number, count: number) => ((index + 0.5) / count) * NODE_SIZE.width;

export function boxAround(boxes: Box[]): Box {
  const x = Math.min(...boxes.map((box) => box.x));
  const y = Math.min(...boxes.map((box) => box.y));
  const right = Math.max(...boxes.map((box) => box.x + box.width));
  const bottom = Math.max(...boxes.map((box) => box.y + box.height));
  return { x, y, width: right - x, height: bottom - y };
}

export function frameAround(boxes: Box[]): Box {
  const { x, y, width, height } = boxAround(boxes);
  const { top, side, bottom } = FRAME_PADDING;
  return { x: x - side, y: y - top, width: width + 2 * side, height: height + top + bottom };
}

/** The wanted place, or the first one to its side that covers no node. */
export function freePlace(wanted: Position, nodes: readonly WorkflowNode[], direction: 1 | -1 = 1): Position {
  const inRow = nodes.flatMap(({ position }) =>
    position && Math.abs(position.y - wanted.y) < NODE_SIZE.height + 2 * GRID ? [position] : [],
  );
  let { x, y } = snapped(wanted);
  for (;;) {
    const covered = inRow.find((other) => Math.abs(other.x - x) < NODE_SIZE.width + GRID);
    if (!covered) return { x, y };
    x = covered.x + direction * (NODE_SIZE.width + GAP.x);
  }
}

/** Puts each node that has no position under its parent, and moves no other. */
export function withNewNodesPlaced(document: WorkflowDocument): WorkflowDocument {
  if (document.nodes.every((node) => node.position)) return document;
  const nodes = [...document.nodes];
  for (const [index, node] of nodes.entries()) {
    if (node.position) continue;
    const parentIds = new Set(document.edges.flatMap(({ from, to }) => (to === node.id ? [from] : [])));
    const placed = nodes.filter((other) => other.position);
    const parents = placed.filter(({ id }) => parentIds.has(id));
    const [lowest] = (parents.length > 0 ? parents : placed).map(boxOf).sort((a, b) => b.y - a.y);
    nodes[index] = { ...node, position: freePlace(lowest ? { x: lowest.x, y: lowest.y + ROW } : ORIGIN, placed) };
  }
  return { ...document, nodes };
}

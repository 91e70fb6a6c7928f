import { graphlib, layout } from '@dagrejs/dagre';
import { isTrigger, type WorkflowDocument, type WorkflowNode } from '../workflow/document.ts';
import type { Catalogue } from '../workflow/node-type.ts';
import { canWrite, curve, lettering, roundedBox, stroke } from './outlines.ts';
import { describeSteps, PREVIEW_SIZE } from './page.ts';
import { type Point, Raster } from './raster.ts';

const COLOURS = { page: 0xf7f7f5, surface: 0xffffff, line: 0xa9aaa3, ink: 0x1c1d1a, muted: 0x61635c, accent: 0x0d6d66 };
const MARGIN = 64;
const GRAPH_AREA = { x: MARGIN, y: 200, width: PREVIEW_SIZE.width - 2 * MARGIN, height: 390 };
const CARD = { width: 224, height: 76 };
const GAP = { x: 44, y: 24 };
/** More than this would be too small to read. */
const MOST = { columns: 5, nodes: 16 };

/** The nodes that are nearest to the workflow's start. */
function firstNodes({ nodes, edges }: WorkflowDocument): WorkflowNode[] {
  const targets = new Set(edges.map(({ to }) => to));
  const chosen = new Set<WorkflowNode>();
  let column = nodes.filter(({ id }) => !targets.has(id));
  for (let depth = 0; depth < MOST.columns; depth++) {
    for (const node of column) chosen.add(node);
    const sources = new Set(column.map(({ id }) => id));
    const next = new Set(edges.filter(({ from }) => sources.has(from)).map(({ to }) => to));
    column = nodes.filter(({ id }) => next.has(id));
  }
  return [...chosen].slice(0, MOST.nodes);
}

/** Lays the graph out from left to right, which suits a wide picture, and fits it into its area. */
function arrange(document: WorkflowDocument) {
  const nodes = firstNodes(document);
  const graph = new graphlib.Graph().setGraph({ rankdir: 'LR', ranksep: GAP.x, nodesep: GAP.y });
  // Users' ids stay out of dagre, which keeps them as keys of plain objects.
  const keys = new Map(nodes.map(({ id }, index) => [id, `node${index}`]));
  const keyOf = (id: string) => keys.get(id) ?? '';
  const edges = document.edges.filter(({ from, to }) => from !== to && keys.has(from) && keys.has(to));
  for (const key of keys.values()) graph.setNode(key, { ...CARD });
  for (const { from, to } of edges.toReversed()) graph.setEdge(keyOf(from), keyOf(to), {});
  if (nodes.length > 0) layout(graph);
  const { width = 1, height = 1 } = graph.graph();
  const scale = Math.min(1.4, GRAPH_AREA.width / width, GRAPH_AREA.height / height);
  const centreOf = (id: string): Point => ({
    x: GRAPH_AREA.x + GRAPH_AREA.width / 2 + (graph.node(keyOf(id)).x - width / 2) * scale,
    y: GRAPH_AREA.y + GRAPH_AREA.height / 2 + (graph.node(keyOf(id)).y - height / 2) * scale,
  });
  return { nodes, edges, scale, centreOf };
}

/** The picture that chats and social sites show for a share link, as a PNG. */
export function drawPreview(document: WorkflowDocument, catalogue: Catalogue): Uint8Array {
  const raster = new Raster(PREVIEW_SIZE.width, PREVIEW_SIZE.height);
  function write(text: string, at: Point, size: number, maxWidth: number, colour: number): void {
    for (const letter of lettering(text, at, size, maxWidth)) raster.fill(letter, colour);
  }

  raster.fill([roundedBox(0, 0, PREVIEW_SIZE.width, PREVIEW_SIZE.height, 0)], COLOURS.page);
  raster.fill([roundedBox(0, 0, PREVIEW_SIZE.width, 12, 0)], COLOURS.accent);
  const title = canWrite(document.name) ? document.name : 'A shared workflow';
  write(title, { x: MARGIN, y: 112 }, 52, GRAPH_AREA.width, COLOURS.ink);
  write(describeSteps(document.nodes.length), { x: MARGIN, y: 162 }, 26, GRAPH_AREA.width, COLOURS.accent);

  const { nodes, edges, scale, centreOf } = arrange(document);
  const [width, height] = [CARD.width * scale, CARD.height * scale];
  for (const edge of edges) {
    const [from, to] = [centreOf(edge.from), centreOf(edge.to)];
    const [start, end, middle] = [from.x + width / 2, to.x - width / 2, to.x - (width + GAP.x * scale) / 2];
    const line = curve({ ...from, x: start }, { ...from, x: middle }, { ...to, x: middle }, { ...to, x: end });
    raster.fill([stroke(line, 2.5)], COLOURS.line);
  }
  for (const node of nodes) {
    const centre = centreOf(node.id);
    const [x, y, padding] = [centre.x - width / 2, centre.y - height / 2, 16 * scale];
    raster.fill([roundedBox(x, y, width, height, 12 * scale)], isTrigger(node) ? COLOURS.accent : COLOURS.line);
    raster.fill([roundedBox(x + 2, y + 2, width - 4, height - 4, Math.max(0, 12 * scale - 2))], COLOURS.surface);
    const { label: kind = 'Step', category = '' } = catalogue.get(node.type) ?? {};
    const [first, second] = node.label && canWrite(node.label) ? [node.label, kind] : [kind, category];
    write(first, { x: x + padding, y: y + 33 * scale }, 20 * scale, width - 2 * padding, COLOURS.ink);
    write(second, { x: x + padding, y: y + 57 * scale }, 15 * scale, width - 2 * padding, COLOURS.muted);
  }
  return raster.toPng();
}

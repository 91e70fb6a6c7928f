import type { Position, WorkflowNote } from '../../../workflow/document.ts';
import type { SourceNode } from '../source/workflow.ts';
import type { Drawing } from '../steps/drawing.ts';

// n8n's canvas runs from left to right, and Runnel's from the top down. So the picture is mirrored in its diagonal.

const ACROSS = 1.6;
const DOWN = 0.6;
const GRID = 8;
const ROW = 128;
const STEP = { width: 264, height: 88 };
const NOTE = { width: 240, height: 160 };

const snap = (value: number) => Math.round(value / GRID) * GRID;
const sizeOf = (value: unknown, fallback: number) => (typeof value === 'number' && value > 0 ? value : fallback);

/** How many of its own node's steps come before each step. */
function depthsOf({ steps, edges }: Drawing): Map<string, number> {
  const sources = new Map(steps.map(({ node, source }) => [node.id, source]));
  const edgesTo = Map.groupBy(edges, ({ to }) => to);
  const depths = new Map<string, number>();
  for (const { node, source } of steps) {
    const before = edgesTo.get(node.id)?.filter(({ from }) => sources.get(from) === source) ?? [];
    depths.set(node.id, Math.max(0, ...before.map(({ from }) => (depths.get(from) ?? 0) + 1)));
  }
  return depths;
}

/** Gives every step its position, and the notes theirs. Where a node became several steps, all below it moves down. */
export function layOut(drawing: Drawing, stickyNotes: SourceNode[]): WorkflowNote[] {
  const depths = depthsOf(drawing);
  const extraRows = new Map<number, number>();
  for (const { node, source } of drawing.steps) {
    const [column] = source.position;
    extraRows.set(column, Math.max(extraRows.get(column) ?? 0, depths.get(node.id) ?? 0));
  }
  const widened = [...extraRows].filter(([, rows]) => rows > 0);
  const down = (x: number) =>
    snap(x * DOWN + ROW * widened.reduce((rows, [column, extra]) => rows + (column < x ? extra : 0), 0));

  const taken: Position[] = [];
  const covers = (a: Position, b: Position) => Math.abs(a.x - b.x) < STEP.width && Math.abs(a.y - b.y) < STEP.height;
  for (const { node, source } of drawing.steps) {
    const [x, y] = source.position;
    const position = { x: snap(y * ACROSS), y: down(x) + ROW * (depths.get(node.id) ?? 0) };
    for (
      let other = taken.find((place) => covers(place, position));
      other;
      other = taken.find((place) => covers(place, position))
    ) {
      position.x = other.x + STEP.width;
    }
    taken.push(position);
    node.position = position;
  }

  return stickyNotes.map(({ position: [x, y], parameters: { content, width, height } }, index) => ({
    id: `note_${index + 1}`,
    text: typeof content === 'string' ? content : '',
    position: { x: snap(y * ACROSS), y: down(x) },
    size: {
      width: Math.max(GRID, snap(sizeOf(height, NOTE.height) * ACROSS)),
      height: Math.max(GRID, down(x + sizeOf(width, NOTE.width)) - down(x)),
    },
  }));
}

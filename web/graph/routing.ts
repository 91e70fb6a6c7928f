import type { Position } from '../../worker/workflow/document.ts';
import type { Box } from './geometry.ts';

/** How far under a step its ports' labels and buttons reach. */
export const PORT_DEPTH = 36;
const CLEARANCE = 16;

/**
 * Where an edge runs down when going straight down from its port would take it through another step or its ports:
 * the nearest free line on either side. Undefined when the straight way is free.
 */
export function laneFor(from: Position, to: Position, boxes: readonly Box[]): number | undefined {
  // Between neighbouring rows there is no room for a step to be in the way.
  if (to.y - from.y < 3 * PORT_DEPTH) return undefined;
  const between = boxes.filter(({ y, height }) => y + height > from.y + PORT_DEPTH && y < to.y - PORT_DEPTH);
  const isFree = (lane: number) =>
    between.every(({ x, width }) => lane <= x - CLEARANCE / 2 || lane >= x + width + CLEARANCE / 2);
  if (isFree(from.x)) return undefined;
  const sides = between.flatMap(({ x, width }) => [x - CLEARANCE, x + width + CLEARANCE]);
  const detourOf = (lane: number) => Math.abs(lane - from.x) + Math.abs(lane - to.x);
  return [to.x, ...sides].sort((a, b) => detourOf(a) - detourOf(b)).find(isFree);
}

/** An SVG path through these points, with rounded corners. */
export function roundedPath(corners: Position[], radius: number): string {
  const points = corners.filter(
    (point, index) => point.x !== corners[index - 1]?.x || point.y !== corners[index - 1]?.y,
  );
  const parts = points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return `${before ? 'L' : 'M'}${point.x} ${point.y}`;
    const distanceTo = (other: Position) => Math.hypot(other.x - point.x, other.y - point.y);
    const reach = Math.min(radius, distanceTo(before) / 2, distanceTo(after) / 2);
    const towards = (other: Position) => {
      const share = reach / distanceTo(other);
      return `${point.x + (other.x - point.x) * share} ${point.y + (other.y - point.y) * share}`;
    };
    return `L${towards(before)}Q${point.x} ${point.y} ${towards(after)}`;
  });
  return parts.join('');
}

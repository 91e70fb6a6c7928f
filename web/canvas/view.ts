import { useReactFlow } from '@xyflow/react';
import { type RefObject, useMemo } from 'react';
import type { Position } from '../../worker/workflow/document.ts';
import { dataPaneWidth } from '../draft/panel-preferences.ts';
import { useEditorStore } from '../draft/store.ts';
import type { Box } from '../graph/geometry.ts';
import { editorFit, READABLE_ZOOM, roomOnTheRight } from './flow-setup.ts';
import { GLIDE } from './view-controls.tsx';

/** Clear of the tools that float over the canvas, with room under a step for its ports. */
const MARGIN = { left: 64, top: 64, bottom: 112 };

/** How far a span must move to lie within the bounds. */
const shortfall = (start: number, end: number, least: number, most: number) =>
  start < least ? least - start : Math.min(0, most - end);

/** What the canvas shows, in the document's coordinates. */
export function useView(frame: RefObject<HTMLElement | null>) {
  const flow = useReactFlow();
  const store = useEditorStore();
  return useMemo(() => {
    const bounds = () => frame.current?.getBoundingClientRect() ?? new DOMRect();
    const pointAt = (point: Position) => flow.screenToFlowPosition(point, { snapToGrid: false });
    return {
      pointAt,
      centre(): Position {
        const { x, y, width, height } = bounds();
        return pointAt({ x: x + (width - dataPaneWidth()) / 2, y: y + height / 2 });
      },
      fit: () => void flow.fitView({ ...editorFit(store.getState()), ...GLIDE }),
      zoomIn: () => void flow.zoomIn(GLIDE),
      zoomOut: () => void flow.zoomOut(GLIDE),
      /** Pans sideways when the middle of a box lies under the pane with a step's data. */
      uncover(box: Box): void {
        const { x, y, zoom } = flow.getViewport();
        const free = bounds().width - dataPaneWidth();
        const right = (box.x + box.width) * zoom + x;
        if (right - (box.width * zoom) / 2 > free)
          void flow.setViewport({ x: x + bounds().width - roomOnTheRight() - right, y, zoom }, GLIDE);
      },
      /** Pans as little as brings a box into sight. When it would be too small to read, zooms to it. */
      reveal(box: Box, mustBeReadable = false): void {
        const { x, y, zoom } = flow.getViewport();
        if (mustBeReadable && zoom < READABLE_ZOOM)
          return void flow.setCenter(box.x + (box.width + dataPaneWidth()) / 2, box.y + box.height / 2, {
            zoom: 1,
            ...GLIDE,
          });
        const { width, height } = bounds();
        const [left, top] = [box.x * zoom + x, box.y * zoom + y];
        const across = shortfall(left, left + box.width * zoom, MARGIN.left, width - roomOnTheRight());
        const down = shortfall(top, top + box.height * zoom, MARGIN.top, height - MARGIN.bottom);
        if (across || down) void flow.setViewport({ x: x + across, y: y + down, zoom }, GLIDE);
      },
    };
  }, [flow, frame, store]);
}

export type View = ReturnType<typeof useView>;

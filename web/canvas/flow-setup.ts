import type { FitViewOptions } from '@xyflow/react';
import { dataPaneWidth, isPhone, panelWidthPreference } from '../draft/panel-preferences.ts';
import type { EditorState } from '../draft/store.ts';
import { boxAround, boxOf } from '../graph/geometry.ts';
import { FrameNode } from './frame-node.tsx';
import { NoteNode } from './note-node.tsx';
import { StepEdge } from './step-edge.tsx';
import { StepNode } from './step-node.tsx';

export const FIT = {
  maxZoom: 1,
  // Clear of the tools that float over the canvas. A phone has little height to spare, and fewer tools at the bottom.
  get padding() {
    return { top: '64px', bottom: isPhone() ? '40px' : '96px', x: '24px' } as const;
  },
} satisfies FitViewOptions;

/** What the editor keeps free: the place of the pane with a step's data, and room beside it to drop an edge. */
export const roomOnTheRight = () => (dataPaneWidth() > 0 ? dataPaneWidth() + 96 : 24);

/** Under this zoom, a step's text is too small to read. */
export const READABLE_ZOOM = 0.5;
const TOOLS_WIDTH = 64;

/** How the editor fits a graph. With no step open, one that would be unreadable beside the pane takes the pane's place too. */
export function editorFit({ document, selectedId }: Pick<EditorState, 'document' | 'selectedId'>): FitViewOptions {
  if (isPhone()) return FIT;
  const room = innerWidth * (1 - panelWidthPreference.get() / 100) - TOOLS_WIDTH - roomOnTheRight();
  const isTooWide = selectedId === undefined && boxAround(document.nodes.map(boxOf)).width * READABLE_ZOOM > room;
  const { top, bottom } = FIT.padding;
  return {
    ...FIT,
    padding: { top, bottom, left: `${TOOLS_WIDTH}px`, right: `${isTooWide ? 24 : roomOnTheRight()}px` },
  };
}

/** What the editor's canvas and the read-only one have in common. */
export const FLOW_SETUP = {
  nodeTypes: { step: StepNode, note: NoteNode, frame: FrameNode },
  edgeTypes: { step: StepEdge },
  fitView: true,
  fitViewOptions: FIT,
  minZoom: 0.05,
  maxZoom: 2,
  deleteKeyCode: null,
  zoomOnDoubleClick: false,
  elevateNodesOnSelect: false,
};

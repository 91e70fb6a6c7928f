import type { FitViewOptions } from '@xyflow/react';
import { dataPaneWidth, isPhone } from '../draft/panel-preferences.ts';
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

export const EDITOR_FIT = {
  maxZoom: 1,
  get padding() {
    const { top, bottom } = FIT.padding;
    return { top, bottom, left: isPhone() ? '24px' : '64px', right: `${roomOnTheRight()}px` } as const;
  },
} satisfies FitViewOptions;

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

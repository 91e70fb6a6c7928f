import type { OnEdgesChange, OnNodesChange } from '@xyflow/react';
import { useMemo, useState } from 'react';
import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import type { Edit } from '../../worker/workflow/edits.ts';
import { type EditorStore, useEditorStore } from '../draft/store.ts';
import type { Box } from '../graph/geometry.ts';
import { noteKey } from '../graph/ids.ts';
import type { CanvasEdge, CanvasNode } from './elements.ts';

type Moving = ReadonlyMap<string, Partial<Box>>;

const STILL: Moving = new Map();

function editsFor(moving: Moving, { notes = [] }: WorkflowDocument): Edit[] {
  return [...moving].map(([key, { x, y, width, height }]) => {
    const position = x === undefined || y === undefined ? undefined : { x: Math.round(x), y: Math.round(y) };
    const note = notes.find(({ id }) => noteKey(id) === key);
    if (!note) return { op: 'updateNode', id: key, set: { position } };
    const size = width && height ? { width, height } : note.size;
    return { op: 'updateNote', id: note.id, set: { position: position ?? note.position, size } };
  });
}

function applySelection(store: EditorStore, changes: { id: string; selected: boolean }[]): void {
  if (changes.length === 0) return;
  const keys = new Set(store.getState().selection);
  for (const { id, selected } of changes) {
    if (selected) keys.add(id);
    else keys.delete(id);
  }
  store.getState().select(keys);
}

/** Takes React Flow's changes. A drag or a resize stays here until it ends, and then becomes one edit. */
export function useChanges() {
  const store = useEditorStore();
  const [moving, setMoving] = useState(STILL);
  const handlers = useMemo(() => {
    let pending = new Map<string, Partial<Box>>();
    let isHeld = false;

    const onNodesChange: OnNodesChange<CanvasNode> = (changes) => {
      applySelection(store, changes.getByType('select'));
      const moves = changes.getByType('position');
      const resizes = changes.getByType('dimensions').filter(({ resizing }) => resizing !== undefined);
      if (moves.length + resizes.length === 0) return;

      pending = new Map(pending);
      for (const { id, position } of moves) pending.set(id, { ...pending.get(id), ...position });
      for (const { id, dimensions } of resizes) pending.set(id, { ...pending.get(id), ...dimensions });
      const wasHeld = isHeld;
      isHeld = moves.some(({ dragging }) => dragging) || resizes.some(({ resizing }) => resizing);
      if (!isHeld) {
        const { document, editInGesture } = store.getState();
        // Arrow keys move a little at a time, and a run of them is one gesture.
        editInGesture(wasHeld ? undefined : `nudge ${[...pending.keys()]}`, ...editsFor(pending, document));
        pending = new Map();
      }
      setMoving(pending);
    };
    const onEdgesChange: OnEdgesChange<CanvasEdge> = (changes) => applySelection(store, changes.getByType('select'));
    return { onNodesChange, onEdgesChange };
  }, [store]);
  return { moving, handlers };
}

import { Background, ConnectionLineType, ReactFlow, SelectionMode } from '@xyflow/react';
import { type KeyboardEvent, type MouseEvent, useCallback, useEffect, useMemo, useRef } from 'react';
import type { Position } from '../../worker/workflow/document.ts';
import { useCommands } from '../draft/commands.ts';
import { isPhone, phoneWidth } from '../draft/panel-preferences.ts';
import { useShownIssues } from '../draft/shown-issues.ts';
import { type EditorStore, useEditor, useEditorStore } from '../draft/store.ts';
import { boxOf, GRID } from '../graph/geometry.ts';
import { onDemand } from '../ui/on-demand.tsx';
import { canvasCommands, cornerFor, snapPreference } from './canvas-commands.ts';
import { CanvasTools } from './canvas-tools.tsx';
import { connecting } from './connecting.ts';
import { IsFarContext, useDistance } from './distance.ts';
import { type Editing, EditingContext } from './editing.ts';
import { type Marks, useElements } from './elements.ts';
import { EmptyCanvas } from './empty-canvas.tsx';
import { editorFit, FLOW_SETUP } from './flow-setup.ts';
import { useChanges } from './use-changes.ts';
import { useClipboard } from './use-clipboard.ts';
import { useContextMenu } from './use-context-menu.tsx';
import { useView, type View } from './view.ts';

const ActionPicker = onDemand(async () => (await import('./action-picker.tsx')).ActionPicker);

const SNAP_GRID: [number, number] = [GRID, GRID];
const MULTI_SELECT_KEYS = ['Meta', 'Control', 'Shift'];

function editingOf(store: EditorStore): Editing {
  return {
    addAfter: (from, port) => store.setState({ picking: { kind: 'after', from, port } }),
    insertInto: (edge) => store.setState({ picking: { kind: 'between', edge } }),
    removeEdge: (edge) => store.getState().edit({ op: 'removeEdge', edge }),
  };
}

function clicking(store: EditorStore, view: View) {
  const openPanel = () => store.setState({ isPanelOpen: true });
  const openDrawer = () => isPhone() && openPanel();
  return {
    onNodeClick({ shiftKey, metaKey, ctrlKey }: MouseEvent, { id }: { id: string }) {
      // React Flow leaves a group selected, so that any of its steps can drag it. A click without a drag means that one.
      const { selection, select } = store.getState();
      if (!shiftKey && !metaKey && !ctrlKey && selection.size > 1 && selection.has(id)) select([id]);
      openDrawer();
      const node = store.getState().document.nodes.find((clicked) => clicked.id === id);
      if (node && store.getState().selectedId === id) view.uncover(boxOf(node));
    },
    onEdgeClick: openDrawer,
    onNodeDoubleClick: () => store.setState({ isPanelOpen: true, tab: 'edit', wantedField: '' }),
  };
}

/** Keeps the selected step in sight when it is new or was chosen elsewhere, and when the drawer takes room. */
function useSelectionInSight(view: View, isPointerDown: () => boolean): void {
  const store = useEditorStore();
  const selectedId = useEditor((state) => state.selectedId);
  const isPanelOpen = useEditor((state) => state.isPanelOpen);
  useEffect(() => {
    const node = store.getState().document.nodes.find(({ id }) => id === selectedId);
    // Moving the view under a pointer would spoil its drag or its second click.
    if (node && (isPhone() || !isPointerDown())) view.reveal(boxOf(node), !isPointerDown());
  }, [store, view, isPointerDown, selectedId, isPanelOpen]);

  useEffect(() => {
    // React Flow learns of its new size a frame later.
    const fitSoon = () => requestAnimationFrame(() => requestAnimationFrame(view.fit));
    if (isPanelOpen && isPhone() && store.getState().selection.size === 0) fitSoon();
    phoneWidth.addEventListener('change', fitSoon);
    return () => phoneWidth.removeEventListener('change', fitSoon);
  }, [store, view, isPanelOpen]);
}

interface CanvasProps {
  /** How each step stands in the run that is shown. */
  marks: Marks;
  /** It must keep its identity between renders, or every node is drawn again. */
  onStepHover(): void;
}

export function Canvas({ marks, onStepHover }: CanvasProps) {
  const store = useEditorStore();
  const document = useEditor((state) => state.document);
  const selection = useEditor((state) => state.selection);
  const issues = useShownIssues();
  const picking = useEditor((state) => state.picking);
  const frame = useRef<HTMLDivElement>(null);
  const pointer = useRef<{ at?: Position; isDown?: boolean }>({});
  const view = useView(frame);
  const firstFit = useMemo(() => editorFit(store.getState()), [store]);
  const { isFar, onViewportChange } = useDistance(document.nodes.length);
  const { moving, handlers: changeHandlers } = useChanges();
  const { menu, menuPoint, handlers: menuHandlers } = useContextMenu(view);
  const { catalogue, isReadOnly } = store.getState();
  const elements = useElements({ document, catalogue, selection, issues, marks, moving });
  // A handler that changed would make React Flow draw every node again.
  const handlers = useMemo(() => ({ ...connecting(store, view), ...clicking(store, view) }), [store, view]);
  const editing = useMemo(() => (isReadOnly ? undefined : editingOf(store)), [store, isReadOnly]);

  useCommands(useMemo(() => canvasCommands({ store, view, menuPoint }), [store, view, menuPoint]));
  useClipboard(useCallback(() => (pointer.current.at ? view.pointAt(pointer.current.at) : view.centre()), [view]));
  useSelectionInSight(
    view,
    useCallback(() => pointer.current.isDown === true, []),
  );

  function openOnEnter(event: KeyboardEvent) {
    const key = (event.target as HTMLElement).dataset.id;
    if (event.key !== 'Enter' || event.metaKey || event.ctrlKey || !key || !selection.has(key)) return;
    event.preventDefault();
    store.setState({ isPanelOpen: true, tab: 'edit', wantedField: '' });
  }

  function addOnDoubleClick({ target, clientX: x, clientY: y }: MouseEvent) {
    if ((target as Element).matches('.react-flow__pane'))
      store.setState({ picking: { kind: 'free', at: cornerFor(view.pointAt({ x, y })) } });
  }

  return (
    <div
      ref={frame}
      className="absolute inset-0"
      onPointerMove={({ clientX: x, clientY: y }) => Object.assign(pointer.current, { at: { x, y } })}
      onPointerLeave={() => Object.assign(pointer.current, { at: undefined })}
      onPointerDownCapture={() => Object.assign(pointer.current, { isDown: true })}
      // The click that selects comes after the pointer is up.
      onPointerUpCapture={() => setTimeout(() => Object.assign(pointer.current, { isDown: false }))}
    >
      <EditingContext value={editing}>
        <IsFarContext value={isFar}>
          <ReactFlow
            {...FLOW_SETUP}
            {...elements}
            {...handlers}
            {...changeHandlers}
            {...menuHandlers}
            fitViewOptions={firstFit}
            snapToGrid={snapPreference.useValue()}
            snapGrid={SNAP_GRID}
            multiSelectionKeyCode={MULTI_SELECT_KEYS}
            selectionMode={SelectionMode.Partial}
            connectionLineType={ConnectionLineType.SmoothStep}
            connectionRadius={28}
            nodeDragThreshold={3}
            edgesFocusable={false}
            nodesDraggable={!isReadOnly}
            onViewportChange={onViewportChange}
            onNodeMouseEnter={onStepHover}
            onKeyDown={openOnEnter}
            onDoubleClick={addOnDoubleClick}
          >
            {!isFar && <Background gap={3 * GRID} size={1.5} />}
            <CanvasTools />
          </ReactFlow>
        </IsFarContext>
      </EditingContext>
      {document.nodes.length === 0 && !document.notes?.length && <EmptyCanvas />}
      {picking && <ActionPicker placement={picking} />}
      {menu}
    </div>
  );
}

import {
  Background,
  type OnNodesChange,
  ReactFlow,
  ReactFlowProvider,
  useReactFlow,
  useViewportStore,
} from '@xyflow/react';
import { type ReactNode, useCallback, useEffect, useMemo, useRef, useState } from 'react';
import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import type { Catalogue } from '../../worker/workflow/node-type.ts';
import { withNewNodesPlaced } from '../graph/geometry.ts';
import { lacksLayout, positioned } from '../graph/positioned.ts';
import { Loading } from '../ui/states.tsx';
import { type CanvasNode, type Marks, useElements } from './elements.ts';
import { FIT, FLOW_SETUP } from './flow-setup.ts';
import { ViewControls } from './view-controls.tsx';

interface GraphViewProps {
  document: WorkflowDocument;
  catalogue: Catalogue;
  /** By node id, as a map or an object. */
  marks?: Marks;
  selectedId?: string;
  onSelect?(id: string | undefined): void;
  /** Shown over the canvas. */
  children?: ReactNode;
}

const EDGE_OPTIONS = { selectable: false };

/** Keeps the whole graph in sight as its frame changes size, until the reader moves the view. */
function useFitOnResize() {
  const { fitView } = useReactFlow();
  const area = useViewportStore(({ width, height }) => width * height);
  const wasMoved = useRef(false);
  useEffect(() => {
    if (area > 0 && !wasMoved.current) void fitView(FIT);
  }, [area, fitView]);
  return useCallback((gesture: unknown) => {
    if (gesture) wasMoved.current = true;
  }, []);
}

function Drawing({ document, catalogue, marks, selectedId, onSelect, children }: GraphViewProps) {
  const selection = new Set(selectedId === undefined ? [] : [selectedId]);
  const elements = useElements({ document, catalogue, marks, selection });
  const onMove = useFitOnResize();
  const onNodesChange: OnNodesChange<CanvasNode> = useCallback(
    (changes) => {
      const selections = changes.getByType('select');
      const chosen = selections.find(({ selected }) => selected)?.id;
      if (selections.length > 0) onSelect?.(document.nodes.find(({ id }) => id === chosen)?.id);
    },
    [onSelect, document],
  );
  return (
    <ReactFlow
      {...FLOW_SETUP}
      {...elements}
      nodesDraggable={false}
      nodesConnectable={false}
      edgesFocusable={false}
      defaultEdgeOptions={EDGE_OPTIONS}
      multiSelectionKeyCode={null}
      selectionKeyCode={null}
      onNodesChange={onNodesChange}
      onMove={onMove}
    >
      <Background gap={24} size={1.5} />
      <ViewControls />
      {children}
    </ReactFlow>
  );
}

function usePositioned(document: WorkflowDocument, catalogue: Catalogue): WorkflowDocument | undefined {
  const [laidOut, setLaidOut] = useState<WorkflowDocument>();
  useEffect(() => {
    if (!lacksLayout(document)) return;
    positioned(document, catalogue).then(setLaidOut, () => setLaidOut(withNewNodesPlaced(document)));
  }, [document, catalogue]);
  return useMemo(() => (lacksLayout(document) ? laidOut : withNewNodesPlaced(document)), [document, laidOut]);
}

/** A read-only canvas that fills its parent, which needs a height. It needs no editor around it. */
export function GraphView(props: GraphViewProps) {
  const document = usePositioned(props.document, props.catalogue);
  return (
    <div className="relative flex size-full min-h-0 min-w-0 flex-1">
      {document ? (
        <div className="absolute inset-0">
          <ReactFlowProvider>
            <Drawing {...props} document={document} />
          </ReactFlowProvider>
        </div>
      ) : (
        <Loading />
      )}
    </div>
  );
}

import { Background, Controls, type Edge, Panel, ReactFlow, useReactFlow } from '@xyflow/react';
import { Plus } from 'lucide-react';
import { useLayoutEffect, useState } from 'react';
import type { WorkflowEdge } from '../../worker/workflow/document.ts';
import { type Edit, freshNodeId } from '../../worker/workflow/edits.ts';
import type { NodeType } from '../../worker/workflow/node-type.ts';
import { useEditor, useEditorStore } from '../editor/store.ts';
import { Button } from '../ui/button.tsx';
import { ActionPicker } from './action-picker.tsx';
import { NODE_SIZE, nextPosition } from './layout.ts';
import { type CanvasNode, handleOf, portOf, StepNode } from './step-node.tsx';

const nodeTypes = { step: StepNode };
const FIT = { maxZoom: 1, padding: 0.2 };

function toDocumentEdge({
  source,
  sourceHandle,
  target,
}: Pick<Edge, 'source' | 'sourceHandle' | 'target'>): WorkflowEdge {
  const port = portOf(sourceHandle);
  return port ? { from: source, port, to: target } : { from: source, to: target };
}

const toCanvasEdge = ({ from, port, to }: WorkflowEdge): Edge => ({
  id: JSON.stringify([from, port, to]),
  source: from,
  sourceHandle: handleOf(port),
  target: to,
});

export function Canvas() {
  const store = useEditorStore();
  const document = useEditor((state) => state.document);
  const selectedId = useEditor((state) => state.selectedId);
  const edit = useEditor((state) => state.edit);
  const flow = useReactFlow();
  const [isPicking, setPicking] = useState(false);
  // React Flow's own copy also holds what is not in the document: sizes, selection, and a drag under way.
  const [nodes, setNodes] = useState<CanvasNode[]>([]);
  const [edges, setEdges] = useState<Edge[]>([]);

  useLayoutEffect(() => {
    setNodes((shown) => {
      const before = new Map(shown.map((node) => [node.id, node]));
      return document.nodes.map((node) => {
        const old = before.get(node.id);
        const selected = node.id === selectedId;
        if (old?.data.node === node && old.selected === selected) return old;
        return {
          ...old,
          id: node.id,
          type: 'step',
          data: { node },
          position: node.position ?? { x: 0, y: 0 },
          selected,
          ...NODE_SIZE,
        };
      });
    });
  }, [document.nodes, selectedId]);
  useLayoutEffect(() => setEdges(document.edges.map(toCanvasEdge)), [document.edges]);

  function add({ type }: NodeType) {
    const id = freshNodeId(type.split('/')[1] ?? type, new Set(document.nodes.map((node) => node.id)));
    edit({ op: 'addNode', node: { id, type, config: {}, position: nextPosition(document) } });
    store.setState({ selectedId: id });
    setPicking(false);
    requestAnimationFrame(() => flow.fitView(FIT));
  }

  return (
    <div className="relative min-h-0 flex-1">
      <ReactFlow
        nodes={nodes}
        edges={edges}
        nodeTypes={nodeTypes}
        fitView
        fitViewOptions={FIT}
        minZoom={0.1}
        deleteKeyCode={['Backspace', 'Delete']}
        onNodesChange={(changes) => setNodes((shown) => changes.applyTo(shown))}
        onEdgesChange={(changes) => setEdges((shown) => changes.applyTo(shown))}
        onNodeClick={(_, { id }) => store.setState({ selectedId: id })}
        onPaneClick={() => store.setState({ selectedId: undefined })}
        onConnect={(connection) => edit({ op: 'addEdge', edge: toDocumentEdge(connection) })}
        onNodeDragStop={(_event, _node, moved) =>
          edit(...moved.map(({ id, position }): Edit => ({ op: 'updateNode', id, set: { position } })))
        }
        onDelete={(deleted) =>
          edit(
            ...deleted.edges.map((edge): Edit => ({ op: 'removeEdge', edge: toDocumentEdge(edge) })),
            ...deleted.nodes.map(({ id }): Edit => ({ op: 'removeNode', id })),
          )
        }
      >
        <Background gap={20} />
        <Controls showInteractive={false} fitViewOptions={FIT} />
        <Panel position="top-left">
          <Button icon={Plus} onClick={() => setPicking(true)}>
            Add step
          </Button>
        </Panel>
      </ReactFlow>
      {document.nodes.length === 0 && (
        <p className="pointer-events-none absolute inset-0 grid place-items-center text-muted">
          Add a trigger to begin: it decides when the workflow runs.
        </p>
      )}
      {isPicking && <ActionPicker onPick={add} onClose={() => setPicking(false)} />}
    </div>
  );
}

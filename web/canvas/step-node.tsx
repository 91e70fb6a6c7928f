import { Handle, type Node, type NodeProps, Position, useUpdateNodeInternals } from '@xyflow/react';
import clsx from 'clsx';
import { TriangleAlert } from 'lucide-react';
import { memo, use, useEffect, useRef } from 'react';
import { isTrigger, type WorkflowNode } from '../../worker/workflow/document.ts';
import { portsOf } from '../../worker/workflow/node-type.ts';
import type { StepStatus } from '../../worker/workflow/run.ts';
import { useEditor } from '../editor/store.ts';
import { LiveRunContext } from '../runs/live-run.ts';
import { NodeIcon } from '../ui/node-icon.tsx';
import { StatusIcon } from '../ui/status.tsx';
import { NODE_SIZE } from './layout.ts';

export type CanvasNode = Node<{ node: WorkflowNode }, 'step'>;

/** React Flow wants a handle's id not to be empty, which the plain port's name is. */
export const handleOf = (port = '') => `port:${port}`;
export const portOf = (handle: string | null | undefined) => handle?.slice('port:'.length) || undefined;

const BORDERS: Partial<Record<StepStatus, string>> = {
  running: 'border-busy',
  waiting: 'border-warn',
  succeeded: 'border-good',
  failed: 'border-bad',
};

export const StepNode = memo(function StepNode({ data: { node }, selected }: NodeProps<CanvasNode>) {
  const type = useEditor((state) => state.catalogue.get(node.type));
  const problem = useEditor((state) => state.issues.find((issue) => issue.node === node.id)?.message);
  const status = use(LiveRunContext)?.latestByNode.get(node.id)?.status;
  const ports = portsOf(node, type);

  const remeasure = useUpdateNodeInternals();
  const portNames = ports.join();
  const measuredPorts = useRef(portNames);
  // Handles move when the ports change. Measuring on mount too would fit the view to the first node alone.
  useEffect(() => {
    if (measuredPorts.current !== portNames) remeasure(node.id);
    measuredPorts.current = portNames;
  }, [remeasure, node.id, portNames]);

  return (
    <div
      data-status={status}
      style={NODE_SIZE}
      className={clsx(
        'flex items-center gap-2.5 rounded-lg border bg-surface px-3 shadow-xs',
        status && BORDERS[status],
        (status === 'skipped' || node.disabled) && 'border-dashed border-line-strong',
        selected && 'ring-2 ring-accent',
      )}
    >
      {!isTrigger(node) && <Handle type="target" position={Position.Top} />}
      <NodeIcon type={type} />
      <div className="min-w-0 flex-1">
        <div className="truncate font-medium">{node.label || type?.label || node.type}</div>
        <div className="truncate font-mono text-xs text-muted">{node.id}</div>
      </div>
      {problem && (
        <TriangleAlert role="img" aria-label={problem} className="size-4 shrink-0 text-warn">
          <title>{problem}</title>
        </TriangleAlert>
      )}
      {status && <StatusIcon status={status} />}
      {ports.map((port, index) => (
        <Handle
          key={port}
          id={handleOf(port)}
          type="source"
          position={Position.Bottom}
          style={{ left: `${((index + 0.5) / ports.length) * 100}%` }}
        >
          <span className="pointer-events-none absolute top-1.5 left-3 text-xs text-muted">{port}</span>
        </Handle>
      ))}
    </div>
  );
});

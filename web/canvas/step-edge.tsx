import { BaseEdge, type EdgeProps, getSmoothStepPath } from '@xyflow/react';
import { Plus, X } from 'lucide-react';
import { memo, use, useState } from 'react';
import type { WorkflowEdge } from '../../worker/workflow/document.ts';
import { edgeOf } from '../graph/ids.ts';
import { PORT_DEPTH, roundedPath } from '../graph/routing.ts';
import { IconButton } from '../ui/button.tsx';
import { IsFarContext } from './distance.ts';
import { type Editing, EditingContext } from './editing.ts';
import type { CanvasEdge } from './elements.ts';

/** An edge runs straight down and turns this far above its target, which keeps it clear of port labels and loop bodies. */
const TURN_ABOVE = 18;
const TURN_ABOVE_FRAME = 42;
const RADIUS = 12;

function Tools({ x, y, edge, editing }: { x: number; y: number; edge: WorkflowEdge; editing: Editing }) {
  return (
    <foreignObject x={x - 14} y={y - 14} width={56} height={28} className="overflow-visible">
      <div className="nopan flex gap-1 p-0.5 *:rounded-full">
        {[
          { label: 'Insert a step', icon: Plus, act: editing.insertInto },
          { label: 'Remove this edge', icon: X, act: editing.removeEdge },
        ].map(({ label, icon, act }) => (
          <IconButton
            key={label}
            tone="plain"
            size="small"
            label={label}
            icon={icon}
            onClick={(event) => {
              event.stopPropagation();
              act(edge);
            }}
          />
        ))}
      </div>
    </foreignObject>
  );
}

/** An edge's path, and the point on it for its tools. */
function courseOf({ sourceX, sourceY, targetX, targetY, data }: EdgeProps<CanvasEdge>): [string, number, number] {
  const turnAt = targetY - (data?.port === 'each' ? TURN_ABOVE_FRAME : TURN_ABOVE);
  const lane = data?.lane;
  if (lane === undefined) {
    const centerY = turnAt > sourceY + 12 ? turnAt : undefined;
    const [path, x, y] = getSmoothStepPath({
      sourceX,
      sourceY,
      targetX,
      targetY,
      borderRadius: RADIUS,
      offset: 12,
      centerY,
    });
    return [path, x, y];
  }
  const leaveAt = sourceY + PORT_DEPTH;
  const corners = [
    { x: sourceX, y: sourceY },
    { x: sourceX, y: leaveAt },
    { x: lane, y: leaveAt },
    { x: lane, y: turnAt },
    { x: targetX, y: turnAt },
    { x: targetX, y: targetY },
  ];
  return [roundedPath(corners, RADIUS), lane, (leaveAt + turnAt) / 2];
}

export const StepEdge = memo(function StepEdge(props: EdgeProps<CanvasEdge>) {
  const { data, selected } = props;
  const editing = use(EditingContext);
  const [isHovered, setHovered] = useState(false);
  const edge = data && edgeOf(data.from, data.port, data.to);
  const [path, x, y] = courseOf(props);
  if (use(IsFarContext) && !selected) return <path d={path} className="react-flow__edge-path" />;
  return (
    <g onPointerEnter={() => setHovered(true)} onPointerLeave={() => setHovered(false)}>
      <BaseEdge path={path} interactionWidth={editing ? 28 : 0} />
      {editing && edge && (isHovered || selected) && <Tools x={x} y={y} edge={edge} editing={editing} />}
    </g>
  );
});

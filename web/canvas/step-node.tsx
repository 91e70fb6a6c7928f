import { Handle, type NodeProps, Position } from '@xyflow/react';
import clsx from 'clsx';
import { Layers, Pin, Plus, TriangleAlert } from 'lucide-react';
import { memo, use } from 'react';
import { isTrigger } from '../../worker/workflow/document.ts';
import type { StepStatus } from '../../worker/workflow/run.ts';
import { NODE_SIZE, portOffset } from '../graph/geometry.ts';
import { handleOf } from '../graph/ids.ts';
import { Badge, type BadgeTone } from '../ui/badge.tsx';
import { NodeIcon } from '../ui/node-icon.tsx';
import { StatusIcon } from '../ui/status.tsx';
import { IsFarContext } from './distance.ts';
import { EditingContext } from './editing.ts';
import type { Mark, StepElement } from './elements.ts';
import { listNameOf, summaryOf } from './summary.ts';

const BORDERS: Partial<Record<StepStatus | NonNullable<Mark['diff']>, string>> = {
  running: 'border-busy ring-4 ring-busy/15',
  waiting: 'border-warn ring-4 ring-warn/10',
  succeeded: 'border-good/60',
  failed: 'border-bad ring-4 ring-bad/10',
  added: 'border-good ring-4 ring-good/15',
  changed: 'border-warn ring-4 ring-warn/15',
  removed: 'border-dashed border-bad',
};

const DIFF_TONES: Record<NonNullable<Mark['diff']>, BadgeTone> = { added: 'good', changed: 'warn', removed: 'bad' };

/** A port's name and its button share one line, which leaves the room under them to the edges. */
const PILL =
  'absolute top-full mt-3.5 flex -translate-x-1/2 items-center gap-0.5 rounded-full border bg-page text-[11px] leading-4 font-medium';

interface PortProps {
  nodeId: string;
  port: string;
  left: number;
  room: number;
  isFree: boolean;
}

function Port({ nodeId, port, left, room, isFree }: PortProps) {
  const editing = use(EditingContext);
  const place = { left, maxWidth: Math.max(room - 2, 24) };
  const tone = port === 'error' ? 'text-bad' : 'text-muted';
  return (
    <>
      <Handle
        id={handleOf(port)}
        type="source"
        position={Position.Bottom}
        isConnectable={editing !== undefined}
        style={{ left }}
      />
      {editing && isFree ? (
        <button
          type="button"
          tabIndex={-1}
          aria-label={`Add after ${nodeId} ${port}`.trim()}
          title="Add a step here"
          style={place}
          onClick={(event) => {
            event.stopPropagation();
            editing.addAfter(nodeId, port);
          }}
          className={clsx(
            PILL,
            tone,
            'nodrag h-5 cursor-pointer border-dashed border-line-strong px-0.75 hover:border-solid hover:border-accent hover:bg-accent hover:text-on-accent',
          )}
        >
          <Plus aria-hidden className="size-3 shrink-0" />
          {port && <span className="truncate pr-1">{port}</span>}
        </button>
      ) : (
        port && (
          <span style={place} className={clsx(PILL, tone, 'pointer-events-none px-1.5')}>
            <span className="truncate">{port}</span>
          </span>
        )
      )}
    </>
  );
}

function Tags({ data: { node, diff, done, total } }: Pick<StepElement, 'data'>) {
  return (
    <div className="absolute -top-2.5 right-2.5 flex gap-1 *:rounded-full *:bg-surface">
      {done !== undefined && (
        <div className="flex">
          <Badge tone="busy" className="tabular-nums">
            {typeof total === 'number' ? `${done} / ${total}` : `${done} done`}
          </Badge>
        </div>
      )}
      {node.each && done === undefined && (
        <div className="flex">
          <Badge tone="accent" icon={Layers} className="max-w-26" title="Runs once for each item">
            <span className="sr-only">Each of </span>
            <span className="truncate">{listNameOf(node)}</span>
          </Badge>
        </div>
      )}
      {diff && (
        <div className="flex">
          <Badge tone={DIFF_TONES[diff]}>{diff}</Badge>
        </div>
      )}
      {node.disabled && (
        <div className="flex">
          <Badge>Disabled</Badge>
        </div>
      )}
    </div>
  );
}

const Card = memo(function Card({ data, selected }: Pick<NodeProps<StepElement>, 'data' | 'selected'>) {
  const { node, type, problem, isBlocked, status, diff } = data;
  const isEditable = use(EditingContext) !== undefined;
  const ports: string[] = JSON.parse(data.ports);
  const freePorts: string[] = JSON.parse(data.freePorts);
  const isFaded = status === 'skipped' || node.disabled || diff === 'removed';
  const mark = diff ?? status;

  return (
    <div data-status={status} data-diff={diff} style={NODE_SIZE} className="relative">
      {node.each && <div className="absolute inset-0 translate-1 rounded-xl border border-line-strong/50 bg-surface" />}
      <div
        className={clsx(
          'relative flex size-full items-center gap-2.5 border px-3 transition-shadow',
          isTrigger(node) ? 'rounded-[28px] pr-4' : 'rounded-xl',
          isFaded ? 'border-dashed bg-page text-muted' : 'bg-surface shadow-card',
          (mark && BORDERS[mark]) ||
            (isFaded ? 'border-line-strong' : 'border-line-strong/50 hover:border-line-strong'),
          selected && 'outline-2 -outline-offset-1 outline-accent',
        )}
      >
        <span className={clsx(isFaded && 'opacity-60 grayscale', isTrigger(node) && '*:rounded-full')}>
          <NodeIcon type={type} />
        </span>
        <div className="min-w-0 flex-1">
          <div className="truncate font-medium">{node.label || type?.label || node.type}</div>
          <div className="truncate text-xs text-muted">{summaryOf(node, type)}</div>
        </div>
        {node.pinned !== undefined && (
          <Pin role="img" aria-label="Output pinned" className="size-3.5 shrink-0 text-accent" />
        )}
        {problem && (
          <span role="img" aria-label="Has problems" title={problem}>
            <TriangleAlert aria-hidden className={clsx('size-4', isBlocked ? 'text-bad' : 'text-warn')} />
          </span>
        )}
        {status && <StatusIcon status={status} />}
      </div>
      <Tags data={data} />
      <Handle
        type="target"
        position={Position.Top}
        isConnectable={isEditable && !isTrigger(node)}
        className={clsx(isTrigger(node) && 'invisible')}
      />
      {ports.map((port, index) => (
        <Port
          key={port}
          nodeId={node.id}
          port={port}
          left={portOffset(index, ports.length)}
          room={NODE_SIZE.width / ports.length}
          isFree={freePorts.includes(port)}
        />
      ))}
    </div>
  );
});

function FarCard({ data }: Pick<StepElement, 'data'>) {
  const { node, type, problem, status } = data;
  const ports: string[] = JSON.parse(data.ports);
  return (
    <>
      <div
        data-status={status}
        className={clsx(
          'size-full truncate rounded-xl border-4 bg-surface px-3 text-2xl leading-12',
          (status && BORDERS[status]) || (problem ? 'border-warn' : 'border-line-strong'),
        )}
      >
        {node.label || type?.label || node.type}
      </div>
      {/* React Flow measures these to draw the edges. Its own handles are far slower to render. */}
      <i data-handlepos={Position.Top} className="target absolute -top-1.25 left-1/2 -ml-1.25 size-2.5" />
      {ports.map((port, index) => (
        <i
          key={port}
          data-handleid={handleOf(port)}
          data-handlepos={Position.Bottom}
          className="source absolute -bottom-1.25 -ml-1.25 size-2.5"
          style={{ left: portOffset(index, ports.length) }}
        />
      ))}
    </>
  );
}

export function StepNode({ data, selected }: NodeProps<StepElement>) {
  return use(IsFarContext) && !selected ? <FarCard data={data} /> : <Card data={data} selected={selected} />;
}

import type { ReactNode } from 'react';
import type { WorkflowNode } from '../../worker/workflow/document.ts';
import { childSchema, type NodeType } from '../../worker/workflow/node-type.ts';
import { describeValue, isCondition } from '../graph/wording.ts';
import { CodeBlock } from '../ui/code-block.tsx';
import { NodeIcon } from '../ui/node-icon.tsx';

const asText = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value, null, 2));

interface StepDetailsProps {
  node: WorkflowNode;
  type: NodeType | undefined;
  /** Shown under its description. */
  children?: ReactNode;
}

/** A step's settings, for someone who cannot change them. */
export function StepDetails({ node, type, children }: StepDetailsProps) {
  const { connection, each, retry, timeout, onError, pinned } = node;
  const fields = Object.entries(node.config).map(([name, value]) => {
    const field = childSchema(type?.input, name);
    const isWorded = isCondition(field) || typeof value !== 'object';
    return [field?.title ?? name, isWorded ? describeValue(value, field) : value] as const;
  });
  const general = Object.entries({
    Connection: connection,
    'For each item': each,
    Retry: retry,
    Timeout: timeout,
    'On error': onError,
    'Pinned output': pinned,
  });
  return (
    <div className="grid grid-cols-1 content-start gap-3 p-4">
      <div className="flex items-center gap-2.5">
        <NodeIcon type={type} />
        <div className="min-w-0 wrap-anywhere">
          <h2 className="font-semibold">{node.label || type?.label || node.id}</h2>
          <p className="text-xs text-muted">{type?.description ?? node.type}</p>
        </div>
      </div>
      {node.description && <p className="whitespace-pre-wrap text-muted wrap-anywhere">{node.description}</p>}
      {children}
      {[...fields, ...general].map(
        ([label, value]) => value !== undefined && <CodeBlock key={label} label={label} text={asText(value)} />,
      )}
    </div>
  );
}

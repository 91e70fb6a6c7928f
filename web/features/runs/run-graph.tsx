import { type ReactNode, use, useCallback } from 'react';
import type { WorkflowDocument } from '../../../worker/workflow/document.ts';
import type { Catalogue } from '../../../worker/workflow/node-type.ts';
import { GraphView } from '../../canvas/graph-view.tsx';
import { LiveRunContext, openNode, useLive } from './live/live-run.ts';

interface RunGraphProps {
  document: WorkflowDocument;
  catalogue: Catalogue;
  children?: ReactNode;
}

/** The version that ran, lit up by the run. Choosing a step unfolds it in the timeline. */
export function RunGraph(props: RunGraphProps) {
  const store = use(LiveRunContext);
  return (
    <GraphView
      {...props}
      marks={useLive((live) => live.stepByNode)}
      selectedId={useLive(({ open }) => open.node)}
      onSelect={useCallback((id: string | undefined) => openNode(store, id), [store])}
    />
  );
}

import { useQuery } from '@tanstack/react-query';
import { LoaderCircle, WifiOff } from 'lucide-react';
import { type ReactNode, use, useEffect } from 'react';
import type { RunSummary } from '../../../worker/workflow/run.ts';
import { runResultQuery } from '../../api/queries.ts';
import { Failure } from '../../data-view/failure.tsx';
import { ValueSection } from '../../data-view/value-section.tsx';
import { Button } from '../../ui/button.tsx';
import { Elapsed, RelativeTime } from '../../ui/relative-time.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';
import { StatusIcon } from '../../ui/status.tsx';
import { countOf, originOf, shortId } from '../../ui/words.ts';
import { LiveRunContext, openNode, useLive } from './live/live-run.ts';
import { RunHostContext } from './live/run-host.ts';
import { RunControls } from './run-controls.tsx';
import { Timeline } from './timeline/timeline.tsx';
import { useRunNode } from './timeline/use-node.ts';

function Result({ run }: { run: RunSummary }) {
  const { data, error, refetch } = useQuery(runResultQuery(run));
  if (!data) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  return (
    <div className="p-3 pb-10">
      <ValueSection label="Result" value={data.output} />
    </div>
  );
}

function RunError({ message, node }: NonNullable<RunSummary['error']>) {
  const store = use(LiveRunContext);
  const { label } = useRunNode(node ?? '');
  // The step shows the message itself while it is unfolded.
  const isInSight = useLive(({ open }) => node !== null && open.node === node);
  return (
    <Failure>
      <p className="line-clamp-4">{isInSight ? `${label} failed.` : message}</p>
      {node && !isInSight && (
        <Button size="small" className="max-w-full" onClick={() => openNode(store, node)}>
          <span className="truncate">Go to {label}</span>
        </Button>
      )}
      {use(RunHostContext).failureControls}
    </Failure>
  );
}

function Connection() {
  const isReconnecting = useLive((live) => live.isReconnecting);
  const isPaging = useLive((live) => live.isPaging);
  const error = useLive((live) => live.error);
  if (error) return <Failure>This run can no longer be followed: {error.message}</Failure>;
  if (!isReconnecting && !isPaging) return null;
  const Icon = isReconnecting ? WifiOff : LoaderCircle;
  return (
    <p role="status" className="flex items-center gap-2 text-xs text-muted">
      <Icon aria-hidden className={isReconnecting ? 'size-3.5 text-warn' : 'size-3.5 animate-spin'} />
      {isReconnecting ? 'The connection was lost. Reconnecting…' : 'Loading the rest of the steps…'}
    </p>
  );
}

/** Unfolds a step that waits for a decision, unless the user has something else open. */
function useDecisionInSight(): void {
  const store = use(LiveRunContext);
  const waiting = useLive(
    ({ document, stepByNode }) =>
      document?.nodes.find(({ id, type }) => type === 'flow/approval' && stepByNode.get(id)?.status === 'waiting')?.id,
  );
  useEffect(() => {
    const { node, passes } = store.getState().open;
    if (waiting && !node && passes.length === 0) openNode(store, waiting);
  }, [store, waiting]);
}

/** A run's state, controls, timeline and result. `children` come before its title. */
export function RunDetails({ run, children }: { run: RunSummary; children?: ReactNode }) {
  const stepCount = useLive((live) => live.steps.size);
  useDecisionInSight();
  return (
    <>
      <div className="grid grid-cols-1 gap-2 border-b p-3">
        <div className="flex flex-wrap items-center gap-2">
          {children}
          <StatusIcon status={run.status} />
          <h2 aria-live="polite" className="text-base font-semibold">
            Run {run.status}
          </h2>
          <RunControls run={run} />
        </div>
        <p className="text-xs text-muted">
          <span className="font-mono">{shortId(run.id)}</span> · {originOf(run)} · <RelativeTime time={run.createdAt} />{' '}
          · <Elapsed from={run.createdAt} to={run.endedAt} /> · {countOf(stepCount, 'step')}
        </p>
        <Connection />
        {run.error && <RunError {...run.error} />}
      </div>
      <div className="border-b">
        <Timeline runId={run.id} />
      </div>
      {run.status === 'succeeded' && <Result run={run} />}
    </>
  );
}

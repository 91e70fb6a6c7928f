import { useMutation } from '@tanstack/react-query';
import { FlaskConical, StepForward } from 'lucide-react';
import { useEffect } from 'react';
import type { WorkflowNode } from '../../../worker/workflow/document.ts';
import { hasEnded, type Run } from '../../../worker/workflow/run.ts';
import { api } from '../../api/client.ts';
import { refreshRuns } from '../../api/runs.ts';
import { refreshSamples } from '../../api/samples.ts';
import { Failure } from '../../data-view/failure.tsx';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { Button } from '../../ui/button.tsx';
import { Disclosure } from '../../ui/disclosure.tsx';
import { Elapsed } from '../../ui/relative-time.tsx';
import { StatusIcon } from '../../ui/status.tsx';
import { LiveRunContext, useLive, useLiveRun } from './live/live-run.ts';
import { RunControls } from './run-controls.tsx';
import { StepData } from './timeline/step-data.tsx';
import { useRunNode } from './timeline/use-node.ts';

function Outcome({ nodeId }: { nodeId: string }) {
  const store = useEditorStore();
  const run = useLive((live) => live.run);
  const step = useLive((live) => live.stepByNode.get(nodeId));
  const error = useLive((live) => live.error);
  const waiting = useLive(({ stepByNode }) => [...stepByNode.values()].findLast(({ status }) => status === 'waiting'));
  const failedNode = run?.error?.node;
  const { label: failedLabel } = useRunNode(failedNode ?? '');
  if (!run) return error ? <Failure>{error.message}</Failure> : null;
  return (
    <>
      <div className="flex flex-wrap items-center gap-2">
        <StatusIcon status={run.status} />
        <span aria-live="polite" className="font-medium">
          Test {run.status}
        </span>
        <span className="text-xs text-muted">
          <Elapsed from={run.createdAt} to={run.endedAt} />
        </span>
        {!hasEnded(run.status) && <RunControls run={run} />}
      </div>
      {failedNode && failedNode !== nodeId && (
        <Failure>
          {run.error?.message}
          <Button size="small" onClick={() => store.getState().goTo(failedNode)}>
            Go to {failedLabel}
          </Button>
        </Failure>
      )}
      {run.error && !failedNode && <Failure>{run.error.message}</Failure>}
      {waiting && <StepData runId={run.id} summary={waiting} />}
      {step?.endedAt && step.status !== 'skipped' && (
        <Disclosure title="Details of the test" isBare>
          <StepData runId={run.id} summary={step} />
        </Disclosure>
      )}
    </>
  );
}

/** Follows the test that the sample data comes from, and shows it if it is this step's. */
function LastTest({ runId, isShownFor }: { runId: string; isShownFor?: string }) {
  const live = useLiveRun(runId);
  useEffect(
    () => live.subscribe(({ run }, before) => run?.status !== before.run?.status && void refreshSamples()),
    [live],
  );
  return <LiveRunContext value={live}>{isShownFor && <Outcome nodeId={isShownFor} />}</LiveRunContext>;
}

/** The buttons that test a step, alone or with the steps before it, and how the test went. */
export function StepTest({ node }: { node: WorkflowNode }) {
  const store = useEditorStore();
  const last = useEditor(({ lastTest, sampleRunId }) => (lastTest?.runId === sampleRunId ? lastTest : undefined));
  const test = useMutation({
    meta: { showsOwnError: true },
    async mutationFn(upTo: boolean) {
      const { workflowId, autosave, sampleRunId } = store.getState();
      store.setState({ newId: undefined });
      await autosave.flush();
      const path = `/workflows/${workflowId}/steps/${encodeURIComponent(node.id)}/test`;
      const { id } = await api<Run>('POST', path, { run: sampleRunId, upTo });
      // Only a run of several steps has something to show on the canvas.
      store.setState({ sampleRunId: id, lastTest: { runId: id, nodeId: node.id }, ...(upTo && { runId: id }) });
      void refreshRuns();
    },
  });
  return (
    <>
      <div className="grid grid-cols-2 gap-2">
        <Button
          icon={FlaskConical}
          title="Really runs this step alone, on the input shown"
          onClick={() => test.isPending || test.mutate(false)}
        >
          Test step
        </Button>
        <Button
          icon={StepForward}
          title="Really runs the steps that lead here, and this one"
          onClick={() => test.isPending || test.mutate(true)}
        >
          Run up to here
        </Button>
      </div>
      {test.error && <Failure>{test.error.message}</Failure>}
      {last && !test.isPending && !test.error && (
        <LastTest runId={last.runId} isShownFor={last.nodeId === node.id ? node.id : undefined} />
      )}
    </>
  );
}

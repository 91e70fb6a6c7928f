import { useMutation } from '@tanstack/react-query';
import { FlaskConical, Pencil, Pin, PinOff } from 'lucide-react';
import { useState } from 'react';
import { isTrigger, type WorkflowNode } from '../../../worker/workflow/document.ts';
import { hasEnded, type Run } from '../../../worker/workflow/run.ts';
import { api } from '../../api/client.ts';
import { Failure } from '../../data-view/failure.tsx';
import { ValueSection } from '../../data-view/value-section.tsx';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { useCan } from '../../session/permissions.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Elapsed } from '../../ui/relative-time.tsx';
import { Loading } from '../../ui/states.tsx';
import { StatusIcon } from '../../ui/status.tsx';
import { LiveRunContext, useLive, useLiveRun } from './live/live-run.ts';
import { type RunHost, RunHostContext } from './live/run-host.ts';
import { RunControls } from './run-controls.tsx';
import { Choice } from './run-filters.tsx';
import { usePastRuns } from './samples/past-runs.ts';
import { PinButton, PinDialog, unpin } from './samples/pins.tsx';
import { StepData } from './timeline/step-data.tsx';

const HOST: RunHost = {
  showRun() {},
  outputControls: (node, output) => <PinButton nodeId={node} output={output} />,
};

function Outcome({ nodeId }: { nodeId: string }) {
  const run = useLive((live) => live.run);
  const step = useLive((live) => live.stepByNode.get(nodeId));
  const error = useLive((live) => live.error);
  if (!run) return error ? <Failure>{error.message}</Failure> : <Loading />;
  return (
    <RunHostContext value={HOST}>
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
      {run.error && !step?.error && <Failure>{run.error.message}</Failure>}
      {step && <StepData runId={run.id} summary={step} />}
    </RunHostContext>
  );
}

function Trial({ node }: { node: WorkflowNode }) {
  const { workflowId, autosave } = useEditorStore().getState();
  const [source, setSource] = useState<string>();
  const pastRuns = usePastRuns(workflowId);
  const test = useMutation({
    meta: { showsOwnError: true },
    async mutationFn() {
      await autosave.flush();
      return api<Run>('POST', `/workflows/${workflowId}/steps/${encodeURIComponent(node.id)}/test`, { run: source });
    },
  });
  return (
    <LiveRunContext value={useLiveRun(test.data?.id)}>
      <div className="flex gap-2">
        <Button icon={FlaskConical} onClick={() => test.isPending || test.mutate()}>
          Test step
        </Button>
        {pastRuns.length > 1 && (
          <Choice
            label="Take data from"
            any="On the latest run"
            options={pastRuns}
            value={source}
            onChange={setSource}
          />
        )}
      </div>
      {test.isIdle && (
        <p className="text-xs text-muted">
          It really runs, alone. Earlier steps give their pins or a past run's outputs.
        </p>
      )}
      {test.isPending && <Loading />}
      {test.error && <Failure>{test.error.message}</Failure>}
      {test.data && <Outcome nodeId={node.id} />}
    </LiveRunContext>
  );
}

/** The inspector's section for trying one step, and for its pin. */
export function StepTest({ node }: { node: WorkflowNode }) {
  const store = useEditorStore();
  const type = useEditor((state) => state.catalogue.get(node.type));
  const [isPinning, setPinning] = useState(false);
  const canRun = useCan('write');
  const canEdit = useCan('draft');
  const what = isTrigger(node) ? 'sample' : 'output';
  // Other triggers have a panel of their own, which catches a sample and shows it.
  if (isTrigger(node) && node.type !== 'trigger/manual') return null;
  if (!canEdit && node.pinned === undefined) return null;
  return (
    <section aria-label="Try it" className="grid grid-cols-1 gap-3 border-t pt-3">
      <div className="flex items-center justify-between">
        <h3 className="font-medium">Try it</h3>
        {node.pinned === undefined && (
          <Button tone="quiet" size="small" icon={Pin} onClick={() => setPinning(true)}>
            Pin {isTrigger(node) ? 'a sample' : 'an output'}
          </Button>
        )}
      </div>
      {canRun && !isTrigger(node) && <Trial node={node} />}
      {node.pinned !== undefined && (
        <ValueSection label={`Pinned ${what}`} value={node.pinned} type={type}>
          {canEdit && <IconButton size="small" label="Edit the pin" icon={Pencil} onClick={() => setPinning(true)} />}
          {canEdit && <IconButton size="small" label="Unpin" icon={PinOff} onClick={() => unpin(store, node.id)} />}
        </ValueSection>
      )}
      {isPinning && <PinDialog node={node} onClose={() => setPinning(false)} />}
    </section>
  );
}

import { useMutation, useQuery } from '@tanstack/react-query';
import { ArrowLeft } from 'lucide-react';
import { hasEnded, type RunSummary, type StepSummary } from '../../worker/workflow/run.ts';
import { api } from '../api/client.ts';
import { runResultQuery, stepQuery } from '../api/queries.ts';
import { useEditor, useEditorStore } from '../editor/store.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { CodeBlock } from '../ui/code-block.tsx';
import { LoadFailed, Loading } from '../ui/states.tsx';
import { StatusIcon } from '../ui/status.tsx';
import { formatElapsed } from '../ui/time.ts';

const Json = ({ label, value }: { label: string; value: unknown }) => (
  <CodeBlock label={label} text={JSON.stringify(value, null, 2)} />
);
const Failure = ({ message }: { message: string }) => (
  <p className="rounded-md bg-bad/10 p-2 text-xs wrap-anywhere">{message}</p>
);

function StepData({ runId, summary }: { runId: string; summary: StepSummary }) {
  const { data: step, error, refetch } = useQuery(stepQuery(runId, summary));
  if (!step) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  return (
    <div className="grid gap-1 px-4 pb-3">
      {step.error && <Failure message={step.error.message} />}
      {step.status === 'skipped' && <p className="text-muted">This step did not run.</p>}
      {step.input !== null && <Json label="Input" value={step.input} />}
      {step.status === 'succeeded' && <Json label="Output" value={step.output} />}
    </div>
  );
}

function StepRow({ runId, step }: { runId: string; step: StepSummary }) {
  const store = useEditorStore();
  const label = useEditor(({ document }) => document.nodes.find(({ id }) => id === step.node)?.label);
  const isOpen = useEditor((state) => state.selectedId === step.node);
  return (
    <li>
      <button
        type="button"
        aria-expanded={isOpen}
        className="flex w-full cursor-pointer items-center gap-2 px-4 py-2 text-left hover:bg-subtle"
        onClick={() => store.setState({ selectedId: isOpen ? undefined : step.node })}
      >
        <StatusIcon status={step.status} />
        <span className="flex-1 truncate">{label || step.key}</span>
        <span className="text-xs text-muted">
          {step.attempts > 1 && `${step.attempts} attempts, `}
          {step.status !== 'skipped' && formatElapsed(step.startedAt, step.endedAt)}
        </span>
      </button>
      {isOpen && <StepData runId={runId} summary={step} />}
    </li>
  );
}

function Result({ run }: { run: RunSummary }) {
  const { data } = useQuery(runResultQuery(run));
  return data && <Json label="Result" value={data.output} />;
}

export function RunDetails({ run, steps }: { run: RunSummary; steps: StepSummary[] }) {
  const store = useEditorStore();
  const cancel = useMutation({ mutationFn: () => api('POST', `/runs/${run.id}/cancel`) });
  return (
    <>
      <div className="flex items-center gap-2 p-2">
        <IconButton label="All runs" icon={ArrowLeft} onClick={() => store.setState({ runId: undefined })} />
        <h2 className="flex-1 font-semibold">Run {run.status}</h2>
        {!hasEnded(run.status) && <Button onClick={() => cancel.mutate()}>Cancel</Button>}
        <span className="pr-2 text-xs text-muted">{formatElapsed(run.createdAt, run.endedAt)}</span>
      </div>
      <ol aria-label="Steps" className="divide-y border-y">
        {steps.map((step) => (
          <StepRow key={step.key} runId={run.id} step={step} />
        ))}
      </ol>
      <div className="p-4">
        {run.error && <Failure message={run.error.message} />}
        {run.status === 'succeeded' && <Result run={run} />}
      </div>
    </>
  );
}

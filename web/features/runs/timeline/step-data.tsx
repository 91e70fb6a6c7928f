import { useQuery } from '@tanstack/react-query';
import { use } from 'react';
import { needsApprovers } from '../../../../worker/workflow/approval.ts';
import { valueAt } from '../../../../worker/workflow/json.ts';
import type { StepSummary } from '../../../../worker/workflow/run.ts';
import { stepQuery } from '../../../api/queries.ts';
import { Failure } from '../../../data-view/failure.tsx';
import { LongText } from '../../../data-view/json-tree.tsx';
import { ValueSection } from '../../../data-view/value-section.tsx';
import { LoadFailed, Loading } from '../../../ui/states.tsx';
import { formatTime } from '../../../ui/time.ts';
import { useLive } from '../live/live-run.ts';
import { RunHostContext } from '../live/run-host.ts';
import { Decision } from './decision.tsx';
import { useRunNode } from './use-node.ts';

/** An attempt that failed as the step did in the end does not say so again. */
const Attempts = ({ retries, error }: Pick<StepSummary, 'retries' | 'error'>) => (
  <ol aria-label="Failed attempts" className="grid gap-1.5 border-l-2 border-warn/50 pl-2.5 text-xs">
    {retries.map(({ at, message }, index) => (
      <li key={index} className="wrap-anywhere">
        <span className="block text-muted">An attempt failed on {formatTime(at)}</span>
        {message !== error?.message && message}
      </li>
    ))}
  </ol>
);

const Logs = ({ lines }: { lines: string[] }) => (
  <section aria-label="Logs" className="grid gap-1.5 text-xs">
    <span className="font-medium text-muted">Logs</span>
    <div className="rounded-lg bg-subtle p-2 font-mono leading-5">
      <LongText text={lines.join('\n')} first={4000} />
    </div>
  </section>
);

/** What went into one step and what came of it. */
export function StepData({ runId, summary }: { runId: string; summary: StepSummary }) {
  const { data: step, error, refetch } = useQuery(stepQuery(runId, summary));
  const { node, type } = useRunNode(summary.node);
  const { outputControls } = use(RunHostContext);
  // The pass that made a loop fail is listed above, with the same message.
  const hasFailedPass = useLive(
    ({ steps }) => summary.progress !== null && steps.passesWith('failed', summary).length > 0,
  );
  const { key, status, retries, wakesAt } = summary;
  if (status === 'skipped') return <p className="text-xs text-muted">This step did not run.</p>;
  if (!step) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  const awaitsDecision = node?.type === 'flow/approval' && status === 'waiting';
  return (
    <>
      {awaitsDecision && (
        <div className="grid gap-2 rounded-lg border border-warn/30 bg-warn/5 p-2.5">
          <LongText text={String(valueAt(step.input, ['message']) ?? 'This step waits for a decision.')} />
          <Decision runId={runId} stepKey={key} hasRule={needsApprovers(node.config)} />
        </div>
      )}
      {status === 'waiting' && wakesAt && (
        <p className="text-xs text-muted">Waits until {formatTime(wakesAt)} at the latest.</p>
      )}
      {retries.length > 0 && <Attempts retries={retries} error={step.error} />}
      {step.error && !hasFailedPass && <Failure>{step.error.message}</Failure>}
      {step.input !== null && !awaitsDecision && <ValueSection label="Input" value={step.input} />}
      {step.status === 'succeeded' && (
        <ValueSection label="Output" value={step.output} type={type}>
          {outputControls?.(step.node, step.output)}
        </ValueSection>
      )}
      {step.logs.length > 0 && <Logs lines={step.logs} />}
    </>
  );
}

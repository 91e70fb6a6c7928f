import { memo, type ReactNode, use } from 'react';
import type { WorkflowNode } from '../../../../worker/workflow/document.ts';
import { isAgent } from '../../../../worker/workflow/node-type.ts';
import type { StepSummary } from '../../../../worker/workflow/run.ts';
import { RelativeTime } from '../../../ui/relative-time.tsx';
import { countOf, formatCount } from '../../../ui/words.ts';
import { LiveRunContext, useLive, useSteps } from '../live/live-run.ts';
import { type Passes, startsWith } from '../live/step-index.ts';
import { LoopPasses } from './passes.tsx';
import { Row } from './row.tsx';
import { StepData } from './step-data.tsx';
import { AgentTranscript } from './transcript.tsx';
import { useRunNode } from './use-node.ts';

const WAITS: Record<string, string> = {
  'flow/approval': 'Waits for a decision',
  'flow/wait-event': 'Waits for an event',
  'flow/run-workflow': 'Waits for its child run',
  'flow/run-sequence': 'Waits for its child runs',
};

function noteOf({ status, attempts, retries, progress, wakesAt }: StepSummary, node?: WorkflowNode): ReactNode {
  if (progress && node && isAgent(node))
    return status === 'running' && `${formatCount(progress.done)} turns and calls so far`;
  if (progress) {
    const { done, total } = progress;
    const count = node?.each ? countOf(total ?? done, 'item') : countOf(total ?? done, 'pass', 'passes');
    return `${total === null || total === done ? '' : `${formatCount(done)} of `}${count}`;
  }
  if (status !== 'waiting') return attempts > 1 && countOf(attempts, 'attempt');
  const type = node?.type ?? '';
  if (WAITS[type] || !wakesAt) return WAITS[type] ?? 'Waiting';
  return (
    <>
      {retries.length >= attempts ? `Attempt ${attempts + 1} is due ` : 'Goes on '}
      <RelativeTime time={wakesAt} />
    </>
  );
}

const StepRow = memo(function StepRow({ runId, step }: { runId: string; step: StepSummary }) {
  const store = use(LiveRunContext);
  const { passes, node: id } = step;
  const { node, label } = useRunNode(id);
  const isOpen = useLive(
    ({ open }) => startsWith(open.passes, passes) && (open.passes[passes.length]?.loop ?? open.node) === id,
  );
  const stepsOf = (inner: Passes) => <Timeline runId={runId} passes={inner} />;
  return (
    <Row
      title={label}
      note={noteOf(step, node)}
      status={step.status}
      from={step.startedAt}
      to={step.endedAt}
      isOpen={isOpen}
      onToggle={() => store.setState({ open: { passes, node: isOpen ? undefined : id } })}
    >
      <div className="grid grid-cols-1 gap-3 px-3 pt-1 pb-3">
        {step.progress &&
          (node && isAgent(node) ? (
            <AgentTranscript runId={runId} agent={step} stepsOf={stepsOf} />
          ) : (
            <LoopPasses loop={step} stepsOf={stepsOf} />
          ))}
        <StepData runId={runId} summary={step} />
      </div>
    </Row>
  );
});

/** The steps of the top level, or of one pass. */
export function Timeline({ runId, passes = [] }: { runId: string; passes?: Passes }) {
  return (
    <ol aria-label={passes.length === 0 ? 'Steps' : 'In this pass'} className="divide-y">
      {useSteps()
        .stepsIn(passes)
        .map((step) => (
          <StepRow key={step.key} runId={runId} step={step} />
        ))}
    </ol>
  );
}

import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ChevronRight, Wrench } from 'lucide-react';
import { type ReactNode, use, useState } from 'react';
import type { StepStatus, StepSummary } from '../../../../worker/workflow/run.ts';
import type { Transcript, TranscriptCall, TranscriptTurn } from '../../../../worker/workflow/transcript.ts';
import { api } from '../../../api/client.ts';
import { Failure } from '../../../data-view/failure.tsx';
import { ValueSection } from '../../../data-view/value-section.tsx';
import { Button } from '../../../ui/button.tsx';
import { LoadFailed, Loading } from '../../../ui/states.tsx';
import { StatusIcon } from '../../../ui/status.tsx';
import { formatCount } from '../../../ui/words.ts';
import { LiveRunContext, useLive, useSteps } from '../live/live-run.ts';
import { mostTelling, type Passes, startsWith } from '../live/step-index.ts';

interface AgentProps {
  runId: string;
  agent: StepSummary;
  stepsOf(passes: Passes): ReactNode;
}

const Words = ({ children }: { children: string }) => <p className="whitespace-pre-wrap wrap-anywhere">{children}</p>;

function Call({ agent, stepsOf, call }: AgentProps & { call: TranscriptCall }) {
  const store = use(LiveRunContext);
  const passes = [...agent.passes, { loop: agent.node, index: call.pass ?? -1 }];
  const hasOpenPass = useLive(({ open }) => startsWith(open.passes, passes));
  // A call that was refused has no pass for the timeline to open.
  const [isUnfolded, setUnfolded] = useState(false);
  const isOpen = call.pass === null ? isUnfolded : hasOpenPass;
  const steps = useSteps().stepsIn(passes);
  let status: StepStatus = mostTelling((wanted) => steps.some((step) => step.status === wanted)) ?? 'skipped';
  if (call.error !== undefined) status = 'failed';
  else if ('output' in call) status = 'succeeded';

  function toggle() {
    if (call.pass === null) setUnfolded(!isOpen);
    else store.setState({ open: isOpen ? { passes: agent.passes, node: agent.node } : { passes } });
  }

  return (
    <li>
      <button
        type="button"
        aria-expanded={isOpen}
        onClick={toggle}
        className="flex min-h-8 w-full cursor-pointer items-center gap-1.5 px-2 text-left -outline-offset-2 hover:bg-subtle"
      >
        <ChevronRight aria-hidden className={`size-3.5 shrink-0 text-muted ${isOpen ? 'rotate-90' : ''}`} />
        <Wrench aria-hidden className="size-3.5 shrink-0 text-muted" />
        <span className="max-w-1/2 shrink-0 truncate font-medium">{call.tool}</span>
        <span className="min-w-0 flex-1 truncate font-mono text-xs text-muted">{JSON.stringify(call.input)}</span>
        <StatusIcon status={status} />
      </button>
      {isOpen && (
        <div className="grid grid-cols-1 gap-2 p-2 pt-0">
          <ValueSection label="Arguments" value={call.input} />
          {steps.length > 0 && <div className="-mx-2 border-y">{stepsOf(passes)}</div>}
          {call.error !== undefined && <Failure>{call.error}</Failure>}
          {'output' in call && <ValueSection label="Told to the model" value={call.output} />}
        </div>
      )}
    </li>
  );
}

function describeUsage(usage: TranscriptTurn['usage']): string {
  if (!usage || usage.inputTokens === null || usage.outputTokens === null) return '';
  return `${formatCount(usage.inputTokens)} tokens in, ${formatCount(usage.outputTokens)} out`;
}

function Turn({ turn, number, ...props }: AgentProps & { turn: TranscriptTurn; number: number }) {
  const { status, text, reasoning, calls, error, usage } = turn;
  return (
    <li className="grid grid-cols-1 gap-1.5">
      <div className="flex items-center gap-1.5 text-xs text-muted">
        <span className="font-medium">Turn {number}</span>
        {status !== 'succeeded' && <StatusIcon status={status} />}
        <span className="ml-auto tabular-nums">{describeUsage(usage)}</span>
      </div>
      {reasoning && (
        <details className="text-xs text-muted">
          <summary className="cursor-pointer">Reasoning</summary>
          <Words>{reasoning}</Words>
        </details>
      )}
      {text && <Words>{text}</Words>}
      {calls.length > 0 && (
        <ol aria-label="Tool calls" className="divide-y overflow-hidden rounded-lg border">
          {calls.map((call, index) => (
            <Call key={index} call={call} {...props} />
          ))}
        </ol>
      )}
      {error && <Failure>{error}</Failure>}
    </li>
  );
}

/** An agent's conversation: what it was asked, and each turn with its tool calls and tokens. */
export function AgentTranscript(props: AgentProps) {
  const { runId, agent } = props;
  const [page, setPage] = useState({ from: 0, turnsBefore: 0 });
  const passCount = useSteps().passCountOf(agent);
  const { data, error, refetch } = useQuery({
    queryKey: ['transcript', runId, agent.key, page.from, agent.status, agent.endedAt, agent.progress?.done, passCount],
    queryFn: () =>
      api<Transcript>('GET', `/runs/${runId}/steps/${encodeURIComponent(agent.key)}/transcript?from=${page.from}`),
    placeholderData: keepPreviousData,
  });
  if (!data) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  const { prompt, turns, next } = data;
  return (
    <section aria-label="Transcript" className="grid grid-cols-1 gap-3">
      {page.from > 0 && <Button onClick={() => setPage({ from: 0, turnsBefore: 0 })}>Show the first turns</Button>}
      {page.from === 0 && prompt && (
        <div className="max-h-48 overflow-y-auto rounded-lg bg-subtle p-2.5">
          <Words>{prompt}</Words>
        </div>
      )}
      <ol aria-label="Turns" className="grid grid-cols-1 gap-3">
        {turns.map((turn, index) => (
          <Turn key={turn.key} turn={turn} number={page.turnsBefore + index + 1} {...props} />
        ))}
      </ol>
      {next !== null && (
        <Button onClick={() => setPage({ from: next, turnsBefore: page.turnsBefore + turns.length })}>
          Show later turns
        </Button>
      )}
    </section>
  );
}

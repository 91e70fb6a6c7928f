import { useQuery } from '@tanstack/react-query';
import { Link } from '@tanstack/react-router';
import { CircleCheck, TriangleAlert } from 'lucide-react';
import type { ReplayChange, ReplayReport as Report } from '../../../worker/workflow/replay.ts';
import { api } from '../../api/client.ts';
import { useEditorStore } from '../../draft/store.ts';
import { labelOf } from '../../graph/ids.ts';
import { Badge } from '../../ui/badge.tsx';
import { RelativeTime } from '../../ui/relative-time.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';
import { countOf, shortId } from '../../ui/words.ts';
import { FieldChanges } from './changes.tsx';
import { wordValueChange } from './field-changes.ts';

const KINDS: Record<ReplayChange['kind'], string> = {
  input: 'would get another input',
  branch: 'would take another branch',
  outcome: 'would come out differently',
  new: 'would run, and did not then',
  removed: 'ran then, and would not',
};

const differs = ({ changes, status, replayStatus }: Report) => changes.length > 0 || status !== replayStatus;

function ReplayedRun({ report, isOpen }: { report: Report; isOpen: boolean }) {
  const { runId, createdAt, status, replayStatus, changes, omitted } = report;
  const { document, catalogue } = useEditorStore().getState();
  function nameOf(id: string | null) {
    const node = document.nodes.find((candidate) => candidate.id === id);
    return node ? labelOf(node, catalogue) : (id ?? 'The result');
  }
  const inputOf = (id: string | null) =>
    catalogue.get(document.nodes.find((node) => node.id === id)?.type ?? '')?.input;
  return (
    <details open={isOpen}>
      <summary className="cursor-pointer p-2.5 -outline-offset-2">
        <span className="mr-2">
          <span className="font-mono">{shortId(runId)}</span>, <RelativeTime time={createdAt} />:{' '}
          {countOf(changes.length + omitted, 'difference')}
        </span>
        {status !== replayStatus && (
          <Badge tone={replayStatus === 'succeeded' ? 'good' : 'bad'}>
            {status} → {replayStatus}
          </Badge>
        )}
      </summary>
      <div className="grid grid-cols-1 gap-2 px-2.5 pb-2.5 text-xs">
        {changes.map(({ key, node, kind, before, after }) => (
          <div key={`${key} ${kind}`} className="grid grid-cols-1 gap-0.5">
            <p className="wrap-anywhere">
              <span className="font-medium">{nameOf(node)}</span>
              {key !== node && <span className="font-mono text-muted"> {key}</span>} {KINDS[kind]}
            </p>
            <FieldChanges
              fields={wordValueChange(
                before ?? undefined,
                after ?? undefined,
                kind === 'input' ? inputOf(node) : undefined,
              )}
            />
          </div>
        ))}
        {omitted > 0 && <p className="text-muted">and {omitted} more</p>}
        <Link to="/runs/$runId" params={{ runId }} target="_blank" className="w-fit text-accent underline">
          Open the run
        </Link>
      </div>
    </details>
  );
}

/** What the saved draft would have done with recent runs. */
export function ReplayReport({ revision }: { revision: number }) {
  const { workflowId } = useEditorStore().getState();
  const { data, error, refetch } = useQuery({
    queryKey: ['replay', workflowId, revision],
    queryFn: async () => (await api<{ items: Report[] }>('POST', `/workflows/${workflowId}/replay`)).items,
    staleTime: 'static',
    gcTime: 0,
  });
  if (!data) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  if (data.length === 0) return <p className="text-muted">There are no past runs to check the draft against.</p>;
  const different = data.filter(differs);
  const Icon = different.length > 0 ? TriangleAlert : CircleCheck;
  return (
    <>
      <p className="flex gap-2">
        <Icon aria-hidden className={`mt-0.5 size-4 shrink-0 ${different.length > 0 ? 'text-warn' : 'text-good'}`} />
        {different.length > 0
          ? `${different.length} of ${countOf(data.length, 'recent run')} would go differently.`
          : `${countOf(data.length, 'recent run')} would go the same way.`}{' '}
        No service was called to find out.
      </p>
      <div className="divide-y rounded-lg border empty:hidden">
        {different.map((report, position) => (
          <ReplayedRun key={report.runId} report={report} isOpen={position === 0} />
        ))}
      </div>
    </>
  );
}

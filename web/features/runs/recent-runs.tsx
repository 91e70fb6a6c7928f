import { useMutation, useQuery } from '@tanstack/react-query';
import { History, RefreshCw, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import type { RunStatus } from '../../../worker/workflow/run.ts';
import { api } from '../../api/client.ts';
import { refreshRuns, runsQuery } from '../../api/runs.ts';
import { useCan } from '../../session/permissions.ts';
import { IconButton } from '../../ui/button.tsx';
import { Confirm } from '../../ui/confirm.tsx';
import { CursorPager, useCursor } from '../../ui/pager.tsx';
import { LoadFailed, Loading, Notice } from '../../ui/states.tsx';
import { countOf } from '../../ui/words.ts';
import { StatusChoice } from './run-filters.tsx';
import { RUN_LINE, RunLine } from './run-line.tsx';
import { NothingFound, RunSearch } from './run-search.tsx';

interface RecentRunsProps {
  workflow: string;
  onOpen(runId: string): void;
}

function ClearRuns({ workflow, onClose }: { workflow: string; onClose(): void }) {
  const clear = useMutation({
    async mutationFn() {
      let total = 0;
      for (let hasMore = true; hasMore; ) {
        const { cleared, more } = await api<{ cleared: number; more: boolean }>(
          'DELETE',
          `/workflows/${workflow}/runs`,
        );
        total += cleared;
        hasMore = more;
      }
      toast(`Cleared ${countOf(total, 'run')}`);
      onClose();
    },
    onSettled: refreshRuns,
  });
  return (
    <Confirm
      title="Clear the runs that have ended?"
      action={clear.isPending ? 'Clearing…' : 'Clear'}
      isPending={clear.isPending}
      onConfirm={clear.mutate}
      onClose={onClose}
    >
      Their steps and files are deleted for good, and a sender that repeats one of their deliveries starts a new run.
    </Confirm>
  );
}

function List({ workflow, status, q, onOpen }: RecentRunsProps & { status?: RunStatus; q?: string }) {
  const place = useCursor();
  const { data, error, refetch } = useQuery(runsQuery({ workflow, status, q, cursor: place.cursor }));
  if (!data) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  return (
    <>
      {data.items.length === 0 && q && <NothingFound hasOlder={data.next !== null} />}
      {data.items.length === 0 && !q && (
        <Notice title={status ? `No ${status} runs` : 'No runs yet'} icon={History}>
          {!status && 'Run the draft, or publish it and fire a trigger.'}
        </Notice>
      )}
      <ul aria-label="Recent runs" className="divide-y empty:hidden">
        {data.items.map((run) => (
          <li key={run.id} className="flex hover:bg-subtle">
            <button type="button" className={RUN_LINE} onClick={() => onOpen(run.id)}>
              <RunLine run={run} />
            </button>
          </li>
        ))}
      </ul>
      <CursorPager place={place} next={data.next} />
    </>
  );
}

/** One workflow's runs, for the editor's side panel. */
export function RecentRuns(props: RecentRunsProps) {
  const [status, setStatus] = useState<RunStatus>();
  const [q, setSearch] = useState<string>();
  const [isClearing, setClearing] = useState(false);
  return (
    <>
      <div className="px-3 pt-3">
        <RunSearch value={q} onChange={setSearch} />
      </div>
      <div className="flex gap-1 border-b p-3 pt-2">
        <StatusChoice value={status} onChange={setStatus} />
        <IconButton label="Refresh" icon={RefreshCw} onClick={refreshRuns} />
        {useCan('write') && <IconButton label="Clear runs" icon={Trash2} onClick={() => setClearing(true)} />}
      </div>
      <List key={`${status} ${q}`} {...props} status={status} q={q} />
      {isClearing && <ClearRuns workflow={props.workflow} onClose={() => setClearing(false)} />}
    </>
  );
}

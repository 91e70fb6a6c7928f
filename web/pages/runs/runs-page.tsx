import { useQuery } from '@tanstack/react-query';
import { Link, useNavigate, useSearch } from '@tanstack/react-router';
import clsx from 'clsx';
import { History, SearchX } from 'lucide-react';
import { useState } from 'react';
import type { RunSummary } from '../../../worker/workflow/run.ts';
import { runsQuery, useWorkflowName } from '../../api/runs.ts';
import { BulkRetry } from '../../features/runs/bulk-retry.tsx';
import { canRetry } from '../../features/runs/run-controls.tsx';
import { parametersOf, type RunFilter } from '../../features/runs/run-filter.ts';
import { RunFilters } from '../../features/runs/run-filters.tsx';
import { RUN_LINE, RunLine } from '../../features/runs/run-line.tsx';
import { NothingFound } from '../../features/runs/run-search.tsx';
import { useCan } from '../../session/permissions.ts';
import { CARD, PageHeader } from '../../ui/page.tsx';
import { CursorPager, useCursor } from '../../ui/pager.tsx';
import { useNow } from '../../ui/relative-time.tsx';
import { LoadFailed, Loading, Notice } from '../../ui/states.tsx';
import { shortId } from '../../ui/words.ts';

const CHECKBOX = 'size-4 shrink-0 cursor-pointer accent-accent';

function RunList({ runs }: { runs: RunSummary[] }) {
  const nameOf = useWorkflowName();
  const [ticked, setTicked] = useState<string[]>([]);
  const retriable = useCan('write') ? runs.filter(canRetry).map(({ id }) => id) : [];
  const chosen = retriable.filter((id) => ticked.includes(id));
  return (
    <div className={clsx(CARD, 'overflow-hidden')}>
      {retriable.length > 0 && (
        <div className="flex flex-wrap items-center gap-2 border-b px-3 py-2">
          <label className="flex cursor-pointer items-center gap-3 text-xs text-muted">
            <input
              type="checkbox"
              className={CHECKBOX}
              checked={chosen.length === retriable.length}
              onChange={({ target }) => setTicked(target.checked ? retriable : [])}
            />
            Choose all {retriable.length} that can be retried
          </label>
          <BulkRetry ids={chosen} onRetried={setTicked} />
        </div>
      )}
      <ul aria-label="Runs" className="divide-y">
        {runs.map((run) => (
          <li key={run.id} className="flex hover:bg-subtle">
            {retriable.length > 0 && (
              <div className="flex w-7 shrink-0 items-center justify-end">
                {retriable.includes(run.id) && (
                  <input
                    type="checkbox"
                    aria-label={`Choose run ${shortId(run.id)}`}
                    className={CHECKBOX}
                    checked={chosen.includes(run.id)}
                    onChange={({ target }) =>
                      setTicked(target.checked ? [...chosen, run.id] : chosen.filter((id) => id !== run.id))
                    }
                  />
                )}
              </div>
            )}
            <Link to="/runs/$runId" params={{ runId: run.id }} className={RUN_LINE}>
              <RunLine run={run} workflowName={nameOf(run.workflow)} />
            </Link>
          </li>
        ))}
      </ul>
    </div>
  );
}

function FilteredRuns({ filter }: { filter: RunFilter }) {
  const place = useCursor();
  const now = useNow(60_000);
  // A search keeps the period that it began with, since it would otherwise be repeated every minute.
  const [openedAt] = useState(now);
  const parameters = parametersOf(filter, filter.q ? openedAt : now);
  const { data, error, refetch } = useQuery(runsQuery({ ...parameters, cursor: place.cursor }));
  if (!data) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  const isFiltered = Object.values(parameters).some(Boolean);
  return (
    <>
      {data.items.length > 0 && <RunList runs={data.items} />}
      {data.items.length === 0 && filter.q && <NothingFound hasOlder={data.next !== null} />}
      {data.items.length === 0 && !filter.q && (
        <Notice
          title={isFiltered ? 'No run matches these filters' : 'No runs yet'}
          icon={isFiltered ? SearchX : History}
        >
          {!isFiltered && 'Run a workflow from its editor, or publish it and fire a trigger.'}
        </Notice>
      )}
      <CursorPager place={place} next={data.next} />
    </>
  );
}

export function RunsPage() {
  const filter = useSearch({ from: '/signed-in/shell/runs' });
  const navigate = useNavigate();
  return (
    <>
      <PageHeader title="Runs" />
      <RunFilters filter={filter} onChange={(search) => navigate({ to: '/runs', search, replace: true })} />
      <FilteredRuns key={JSON.stringify(filter)} filter={filter} />
    </>
  );
}

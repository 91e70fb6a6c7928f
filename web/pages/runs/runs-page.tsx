import { useQuery } from '@tanstack/react-query';
import { Link, useNavigate, useSearch } from '@tanstack/react-router';
import clsx from 'clsx';
import { History, SearchX } from 'lucide-react';
import { useState } from 'react';
import type { RunSummary } from '../../worker/workflow/run.ts';
import { useCan } from '../account/permissions.ts';
import { CARD, PageHeader } from '../shell/page.tsx';
import { LoadFailed, Loading, Notice } from '../ui/states.tsx';
import { BulkRetry } from './bulk-retry.tsx';
import { CursorPager, useCursor } from './pager.tsx';
import { runsQuery, useWorkflowName } from './queries.ts';
import { canRetry } from './run-controls.tsx';
import { parametersOf, type RunFilter } from './run-filter.ts';
import { RunFilters } from './run-filters.tsx';
import { RUN_LINE, RunLine } from './run-line.tsx';
import { useNow } from './time.tsx';
import { shortId } from './words.ts';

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
              <RunLine run={run} title={nameOf(run.workflow)} />
            </Link>
          </li>
        ))}
      </ul>
    </div>
  );
}

function FilteredRuns({ filter }: { filter: RunFilter }) {
  const place = useCursor();
  const parameters = parametersOf(filter, useNow(60_000));
  const { data, error, refetch } = useQuery(runsQuery({ ...parameters, cursor: place.cursor }));
  if (!data) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  const isFiltered = Object.values(parameters).some(Boolean);
  return (
    <>
      {data.items.length > 0 && <RunList runs={data.items} />}
      {data.items.length === 0 && (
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

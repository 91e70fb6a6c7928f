import { useQuery } from '@tanstack/react-query';
import { recentRunsQuery } from '../api/queries.ts';
import { useEditor, useEditorStore } from '../editor/store.ts';
import { LoadFailed, Loading, Notice } from '../ui/states.tsx';
import { StatusIcon } from '../ui/status.tsx';
import { formatTime } from '../ui/time.ts';
import { useLive } from './live-run.ts';
import { RunDetails } from './run-details.tsx';

function RecentRuns() {
  const store = useEditorStore();
  const { data: runs, error, refetch } = useQuery(recentRunsQuery(useEditor((state) => state.workflowId)));
  if (!runs) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  if (runs.length === 0) return <Notice title="No runs yet">Run the draft, or publish it and fire a trigger.</Notice>;
  return (
    <ul aria-label="Recent runs" className="divide-y">
      {runs.map(({ id, status, createdAt, version }) => (
        <li key={id}>
          <button
            type="button"
            className="flex w-full cursor-pointer items-center gap-2 px-4 py-2.5 text-left hover:bg-subtle"
            onClick={() => store.setState({ runId: id })}
          >
            <StatusIcon status={status} />
            <span className="flex-1">{formatTime(createdAt)}</span>
            <span className="text-xs text-muted">{version === null ? 'Draft' : `Version ${version}`}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}

export function RunsPanel() {
  const live = useLive((state) => state);
  const hasRun = useEditor((state) => state.runId !== undefined);
  if (live.run) return <RunDetails run={live.run} steps={live.steps.stepsIn([])} />;
  return hasRun ? <Loading /> : <RecentRuns />;
}

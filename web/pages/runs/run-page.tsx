import { useQuery } from '@tanstack/react-query';
import { Link, useNavigate, useParams } from '@tanstack/react-router';
import { ChevronRight, Pencil, SearchX } from 'lucide-react';
import { useMemo } from 'react';
import { ApiError } from '../../api/client.ts';
import { catalogueQuery } from '../../api/queries.ts';
import { LiveRunContext, useLive, useLiveRun } from '../../features/runs/live/live-run.ts';
import { RunHostContext } from '../../features/runs/live/run-host.ts';
import { RunDetails } from '../../features/runs/run-details.tsx';
import { RunGraph } from '../../features/runs/run-graph.tsx';
import { Button } from '../../ui/button.tsx';
import { usePageTitle } from '../../ui/page.tsx';
import { LoadFailed, Loading, Notice } from '../../ui/states.tsx';
import { ThemeMenu } from '../../ui/theme-menu.tsx';
import { shortId } from '../../ui/words.ts';

function Header({ runId }: { runId: string }) {
  const navigate = useNavigate();
  const workflowId = useLive((live) => live.run?.workflow);
  const name = useLive((live) => [live.document?.name ?? 'Run', live.run?.title].filter(Boolean).join(' · '));
  usePageTitle(`${name} ${shortId(runId)}`);
  return (
    <header className="flex shrink-0 items-center gap-1 border-b bg-surface px-3 py-2">
      <Link to="/" aria-label="All workflows" className="shrink-0 rounded-md p-1">
        <img src="/icon.svg" alt="" className="size-6" />
      </Link>
      <Link to="/runs" className="rounded-md px-1.5 py-1 font-medium text-muted hover:text-ink">
        Runs
      </Link>
      <ChevronRight aria-hidden className="size-4 shrink-0 text-muted" />
      <h1 className="min-w-0 flex-1 truncate px-1 text-[15px] font-semibold">{name}</h1>
      <ThemeMenu />
      {workflowId && (
        <Button
          icon={Pencil}
          onClick={() => navigate({ to: '/workflows/$workflowId', params: { workflowId }, search: { run: runId } })}
        >
          Edit
        </Button>
      )}
    </header>
  );
}

function Body() {
  const run = useLive((live) => live.run);
  const document = useLive((live) => live.document);
  const { data: catalogue, error: catalogueError } = useQuery(catalogueQuery);
  const error = useLive((live) => live.error) ?? catalogueError;
  if (run && document && catalogue) {
    return (
      <>
        <section aria-label="Canvas" className="flex min-h-0 min-w-0 flex-1">
          <RunGraph document={document} catalogue={catalogue} />
        </section>
        <div className="shrink-0 overflow-y-auto bg-surface max-md:h-3/5 max-md:border-t md:w-[36%] md:min-w-96 md:border-l">
          <RunDetails run={run} />
        </div>
      </>
    );
  }
  if (error instanceof ApiError && error.status === 404) {
    return (
      <Notice title="There is no such run" icon={SearchX}>
        It may have expired or been cleared, or belong to another workspace.
      </Notice>
    );
  }
  return error ? <LoadFailed error={error} retry={() => location.reload()} /> : <Loading />;
}

export function RunPage() {
  const { runId } = useParams({ from: '/signed-in/runs/$runId' });
  const navigate = useNavigate();
  const host = useMemo(
    () => ({ showRun: (id: string) => void navigate({ to: '/runs/$runId', params: { runId: id } }) }),
    [navigate],
  );
  return (
    <LiveRunContext value={useLiveRun(runId)}>
      <RunHostContext value={host}>
        <div key={runId} className="flex h-dvh flex-col overflow-hidden">
          <Header runId={runId} />
          <main className="flex min-h-0 flex-1 flex-col md:flex-row">
            <Body />
          </main>
        </div>
      </RunHostContext>
    </LiveRunContext>
  );
}

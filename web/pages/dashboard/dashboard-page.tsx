import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Link, useNavigate, useSearch } from '@tanstack/react-router';
import { ChevronRight, UserCheck } from 'lucide-react';
import { useState } from 'react';
import type { WorkflowSummary } from '../../../worker/shapes/common.ts';
import type { Stats, StatsRange } from '../../../worker/shapes/dashboard.ts';
import { api } from '../../api/client.ts';
import { workflowsQuery } from '../../api/queries.ts';
import { approvalsQuery, latestRunsQuery, OVERVIEW_REFRESH_MS } from '../../api/runs.ts';
import { Plot } from '../../features/dashboard/plot.tsx';
import { PLOTS } from '../../features/dashboard/plots.ts';
import { WorkflowChoice } from '../../features/runs/run-filters.tsx';
import { PageHeader } from '../../ui/page.tsx';
import { pageStart, RangePager } from '../../ui/pager.tsx';
import { Segmented } from '../../ui/segmented.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';
import { countOf } from '../../ui/words.ts';
import { WorkflowTable } from './workflow-table.tsx';

export interface DashboardView {
  range?: StatsRange;
  workflow?: string;
}

const RANGES: Record<StatsRange, string> = { day: '24 hours', week: '7 days', month: '30 days' };
const ROWS = 20;

const statsQuery = (range: StatsRange, ids: string[]) => ({
  queryKey: ['runs', 'stats', range, ids.toSorted()],
  queryFn: () => api<Stats>('GET', `/stats?${new URLSearchParams({ range, workflows: ids.join() })}`),
  refetchInterval: OVERVIEW_REFRESH_MS,
  placeholderData: keepPreviousData,
});

function WaitingApprovals() {
  const { data } = useQuery(approvalsQuery());
  if (!data?.items.length) return null;
  return (
    <Link
      to="/approvals"
      className="flex items-center gap-2.5 rounded-xl border border-warn/30 bg-warn/8 px-4 py-2.5 font-medium hover:border-warn"
    >
      <UserCheck aria-hidden className="size-4 text-warn" />
      <span className="flex-1">
        {data.next && 'More than '}
        {countOf(data.items.length, 'approval is', 'approvals are')} waiting
      </span>
      <ChevronRight aria-hidden className="size-4 text-muted" />
    </Link>
  );
}

function Figures({ workflows, range = 'day', workflow: focus }: DashboardView & { workflows: WorkflowSummary[] }) {
  const { data: latestRuns } = useQuery(latestRunsQuery);
  const [position, setPosition] = useState(0);
  const lastRunOf = ({ id }: WorkflowSummary) => latestRuns?.get(id)?.createdAt ?? '';
  const listed = workflows
    .filter(({ id }) => !focus || id === focus)
    .sort((a, b) => lastRunOf(b).localeCompare(lastRunOf(a)));
  const start = pageStart(position, ROWS, listed.length);
  const shown = listed.slice(start, start + ROWS);
  const { data: stats, error, refetch } = useQuery(statsQuery(range, focus ? [focus] : shown.map(({ id }) => id)));
  const bucketsOf = (wanted: string) => stats?.workflows.find(({ id }) => id === wanted)?.buckets;
  const plotted = focus ? bucketsOf(focus) : stats?.overall;
  if (!stats || !plotted) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  const lines = shown.map((workflow) => ({
    workflow,
    buckets: bucketsOf(workflow.id) ?? [],
    latestRun: latestRuns?.get(workflow.id),
  }));
  return (
    <>
      <div className="grid grid-cols-1 gap-3 lg:grid-cols-3">
        {PLOTS.map((plot) => (
          <Plot key={plot.title} {...plot} buckets={plotted} spanMs={stats.spanMs} />
        ))}
      </div>
      {lines.length > 0 && <WorkflowTable lines={lines} />}
      <RangePager what="workflows" start={start} size={ROWS} total={listed.length} onMove={setPosition} />
    </>
  );
}

function summaryOf(workflows: WorkflowSummary[]): string {
  const live = workflows.filter(({ published, enabled }) => published && enabled);
  return `${countOf(workflows.length, 'workflow')}, ${live.length} switched on`;
}

export function DashboardPage() {
  const view = useSearch({ from: '/signed-in/shell/dashboard' });
  const navigate = useNavigate();
  const { data: workflows, error, refetch } = useQuery(workflowsQuery);
  const show = (changes: DashboardView) =>
    navigate({ to: '/dashboard', search: { ...view, ...changes }, replace: true });
  return (
    <>
      <PageHeader title="Dashboard" description={workflows && summaryOf(workflows)}>
        <div className="w-36 sm:w-48">
          <WorkflowChoice value={view.workflow} onChange={(workflow) => show({ workflow })} />
        </div>
        <Segmented label="Range" options={RANGES} value={view.range ?? 'day'} onChange={(range) => show({ range })} />
      </PageHeader>
      <WaitingApprovals />
      {!workflows && (error ? <LoadFailed error={error} retry={refetch} /> : <Loading />)}
      {workflows && <Figures workflows={workflows} {...view} />}
    </>
  );
}

import { Link } from '@tanstack/react-router';
import clsx from 'clsx';
import type { WorkflowSummary } from '../../../worker/shapes/common.ts';
import type { Bucket } from '../../../worker/shapes/dashboard.ts';
import type { RunSummary } from '../../../worker/workflow/run.ts';
import { Bars, OUTCOMES } from '../../features/dashboard/bars.tsx';
import { runsIn, totalOf } from '../../features/dashboard/figures.ts';
import { formatAverage } from '../../features/dashboard/plots.ts';
import { WorkflowMenu } from '../../features/workflows/workflow-menu.tsx';
import { LatestRun } from '../../features/workflows/workflow-row.tsx';
import { CARD } from '../../ui/page.tsx';
import { formatCount } from '../../ui/words.ts';
import type { DashboardView } from './dashboard-page.tsx';

interface Line {
  workflow: WorkflowSummary;
  buckets: Bucket[];
  latestRun?: RunSummary;
}

function TableRow({ workflow, buckets, latestRun }: Line) {
  const total = totalOf(buckets);
  return (
    <tr className="border-t text-right tabular-nums *:px-2 *:py-1.5">
      <th scope="row" className="w-full max-w-0 truncate pl-4! text-left font-medium">
        <Link
          to="/dashboard"
          search={(search: DashboardView) => ({ ...search, workflow: workflow.id })}
          className="hover:underline"
        >
          {workflow.name || 'Untitled'}
        </Link>
      </th>
      <td className="max-lg:hidden">
        {runsIn(total) > 0 && <Bars buckets={buckets} series={OUTCOMES} className="h-6 w-32" />}
      </td>
      <td>{formatCount(runsIn(total))}</td>
      <td>
        {total.failed > 0 ? (
          <Link
            to="/runs"
            search={{ workflow: workflow.id, status: 'failed' }}
            className="p-1.5 -mr-1.5 text-bad underline"
          >
            {formatCount(total.failed)}
          </Link>
        ) : (
          0
        )}
      </td>
      <td className="whitespace-nowrap max-sm:hidden">{formatAverage(total)}</td>
      <td>
        <LatestRun run={latestRun} />
      </td>
      <td className="pl-0!">
        <WorkflowMenu workflow={workflow} latestRun={latestRun} />
      </td>
    </tr>
  );
}

export function WorkflowTable({ lines }: { lines: Line[] }) {
  return (
    <div className={clsx(CARD, 'overflow-hidden')}>
      <table aria-label="By workflow" className="w-full">
        <thead>
          <tr className="text-right text-xs whitespace-nowrap text-muted *:p-2 *:font-medium">
            <th className="pl-4! text-left">Workflow</th>
            <th className="text-left max-lg:hidden">Over time</th>
            <th>Runs</th>
            <th>Failed</th>
            <th className="max-sm:hidden">Average</th>
            <th className="text-left sm:pl-3.5!">Latest</th>
            <th aria-label="Actions" />
          </tr>
        </thead>
        <tbody>
          {lines.map((line) => (
            <TableRow key={line.workflow.id} {...line} />
          ))}
        </tbody>
      </table>
    </div>
  );
}

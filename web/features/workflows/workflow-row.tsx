import { Link } from '@tanstack/react-router';
import { Folder } from 'lucide-react';
import type { WorkflowSummary } from '../../../worker/shapes/common.ts';
import type { RunSummary } from '../../../worker/workflow/run.ts';
import { useChangeWorkflow } from '../../api/workflows.ts';
import { useCan } from '../../session/permissions.ts';
import { RelativeTime } from '../../ui/relative-time.tsx';
import { StatusIcon } from '../../ui/status.tsx';
import { Switch } from '../../ui/switch.tsx';
import { WorkflowMenu } from './workflow-menu.tsx';

export function LatestRun({ run }: { run?: RunSummary }) {
  return (
    <div className="flex shrink-0 text-xs text-muted sm:w-28">
      {run ? (
        <Link
          to="/runs/$runId"
          params={{ runId: run.id }}
          title="The latest run"
          className="flex items-center gap-1.5 rounded-md p-1.5 hover:text-ink hover:underline"
        >
          <StatusIcon status={run.status} />
          <span className="max-sm:sr-only">
            <RelativeTime time={run.createdAt} />
          </span>
        </Link>
      ) : (
        <span className="p-1.5 max-sm:hidden">No runs</span>
      )}
    </div>
  );
}

function stateOf({ published, hasUnpublishedEdits, enabled }: WorkflowSummary): string {
  if (!published) return 'Draft';
  const parts = [
    `Version ${published.version}`,
    !enabled && 'switched off',
    hasUnpublishedEdits && 'with unpublished edits',
  ];
  return parts.filter(Boolean).join(', ');
}

export function WorkflowRow({ workflow, latestRun }: { workflow: WorkflowSummary; latestRun?: RunSummary }) {
  const { id, name, folder, enabled, published, updatedAt } = workflow;
  const change = useChangeWorkflow(id);
  const canSwitch = useCan('write');
  return (
    <li className="flex items-center gap-2 pr-2 hover:bg-subtle/60">
      <Link
        to="/workflows/$workflowId"
        params={{ workflowId: id }}
        className="min-w-0 flex-1 px-4 py-2.5 -outline-offset-2"
      >
        <span className="block truncate font-medium">{name || 'Untitled'}</span>
        <span className="block truncate text-xs text-muted">
          {folder && (
            <>
              <Folder aria-hidden className="mr-1 mb-0.5 inline size-3" />
              {folder} ·{' '}
            </>
          )}
          {stateOf(workflow)} · edited <RelativeTime time={updatedAt} />
        </span>
      </Link>
      <LatestRun run={latestRun} />
      <span title={published ? 'Whether its triggers start runs' : 'Publish it to switch it on'} className="flex">
        <Switch
          label={`Triggers of ${name}`}
          checked={published !== null && (change.isPending ? Boolean(change.variables.enabled) : enabled)}
          disabled={!published || !canSwitch}
          onChange={(isOn) => change.mutate({ enabled: isOn })}
        />
      </span>
      <WorkflowMenu workflow={workflow} latestRun={latestRun} />
    </li>
  );
}

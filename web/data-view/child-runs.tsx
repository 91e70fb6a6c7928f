import { Link } from '@tanstack/react-router';
import { isObject, valueAt } from '../../worker/workflow/json.ts';
import { RUN_STATUSES } from '../../worker/workflow/run.ts';
import { useWorkflowName } from '../api/runs.ts';
import { StatusIcon } from '../ui/status.tsx';
import { shortId } from '../ui/words.ts';

/** The runs that a step started, from the output of `flow/run-workflow` or `flow/run-sequence`. */
export function ChildRuns({ output }: { output: unknown }) {
  const nameOf = useWorkflowName();
  const results = valueAt(output, ['results']);
  const children = (Array.isArray(results) ? results : [output]).filter(isObject);
  const count = (status: string) => children.filter((child) => child.status === status).length;
  return (
    <ul aria-label="Child runs" className="divide-y rounded-lg border text-xs">
      {children.map(({ runId, workflow, status }, position) => (
        <li key={position} className="flex items-center gap-2 px-2.5 py-1.5">
          <StatusIcon status={RUN_STATUSES.find((known) => known === (status ?? 'succeeded')) ?? 'skipped'} />
          <span className="min-w-0 flex-1 truncate">
            {typeof workflow === 'string' ? nameOf(workflow) : 'Child run'}
          </span>
          {typeof runId === 'string' && (
            <Link to="/runs/$runId" params={{ runId }} className="font-mono text-accent underline">
              {shortId(runId)}
            </Link>
          )}
        </li>
      ))}
      {Array.isArray(results) && (
        <li className="px-2.5 py-1.5 text-muted">
          {count('succeeded')} succeeded, {count('failed')} failed
        </li>
      )}
    </ul>
  );
}

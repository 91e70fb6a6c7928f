import type { RunSummary } from '../../../worker/workflow/run.ts';
import { Elapsed, RelativeTime } from '../../ui/relative-time.tsx';
import { StatusIcon } from '../../ui/status.tsx';
import { capitalized, originOf, shortId } from '../../ui/words.ts';

export const RUN_LINE = 'flex min-w-0 flex-1 cursor-pointer items-center gap-3 px-3 py-2 text-left -outline-offset-2';

/** What a list says of a run. It goes inside a link or a button with the class `RUN_LINE`. */
export function RunLine({ run, workflowName }: { run: RunSummary; workflowName?: string }) {
  const name = workflowName ?? capitalized(run.status);
  return (
    <>
      <StatusIcon status={run.status} />
      <span className="min-w-0 flex-1">
        <span className="block truncate font-medium">{run.title ?? name}</span>
        <span className="block truncate text-xs text-muted">
          {run.title && `${name} · `}
          <span className="font-mono">{shortId(run.id)}</span> · {originOf(run)}
        </span>
        {run.error && <span className="block truncate text-xs text-bad">{run.error.message}</span>}
      </span>
      <span className="grid shrink-0 justify-items-end text-xs leading-5 text-muted">
        <RelativeTime time={run.createdAt} />
        <Elapsed from={run.createdAt} to={run.endedAt} />
      </span>
    </>
  );
}

import clsx from 'clsx';
import { CircleAlert, TriangleAlert } from 'lucide-react';
import { type Issue, isBlocking } from '../../worker/workflow/issues.ts';
import { labelOf } from '../graph/ids.ts';
import { useEditorStore } from './store.ts';

const MOST_SHOWN = 30;

/** A list of problems, the blocking ones first. Each leads to its field. */
export function Problems({ issues, onGo }: { issues: Issue[]; onGo?(): void }) {
  const { document, catalogue, goTo } = useEditorStore().getState();
  const distinct = new Map(issues.map((issue) => [JSON.stringify(issue), issue]));
  const sorted = [...distinct].sort(([, a], [, b]) => Number(isBlocking(b)) - Number(isBlocking(a)));
  return (
    <ul aria-label="Problems" className="grid grid-cols-1 gap-1.5 empty:hidden">
      {sorted.slice(0, MOST_SHOWN).map(([key, issue]) => {
        const node = document.nodes.find(({ id }) => id === issue.node);
        const Icon = isBlocking(issue) ? CircleAlert : TriangleAlert;
        return (
          <li key={key}>
            <button
              type="button"
              className="flex w-full cursor-pointer gap-2 rounded-lg border p-2.5 text-left hover:bg-subtle"
              onClick={() => {
                onGo?.();
                goTo(issue.node, issue.field);
              }}
            >
              <Icon
                aria-hidden
                className={clsx('mt-0.5 size-4 shrink-0', isBlocking(issue) ? 'text-bad' : 'text-warn')}
              />
              <span className="min-w-0 wrap-anywhere">
                {node && <span className="block font-medium">{labelOf(node, catalogue)}</span>}
                <span className={clsx(node && 'text-xs text-muted')}>{issue.message}</span>
              </span>
            </button>
          </li>
        );
      })}
      {sorted.length > MOST_SHOWN && <li className="px-2.5 text-muted">and {sorted.length - MOST_SHOWN} more</li>}
    </ul>
  );
}

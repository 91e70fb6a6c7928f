import { useMutation, useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import type { Finding, FindingKind, ImportReport } from '../../../worker/workflow/import-report.ts';
import { importReportQuery, saveImportReport } from '../../api/import-reports.ts';
import { useEditor } from '../../draft/store.ts';
import { Button } from '../../ui/button.tsx';
import { Disclosure } from '../../ui/disclosure.tsx';
import { SECTIONS } from './sections.ts';

function Entry({ finding, onToggle }: { finding: Finding; onToggle?: () => void }) {
  const goTo = useEditor((state) => state.goTo);
  const step = useEditor((state) => state.document.nodes.find(({ id }) => id === finding.node));
  return (
    <li className="flex items-start gap-2">
      {onToggle && (
        <input
          type="checkbox"
          aria-label={`Done: ${finding.message}`}
          checked={finding.done === true}
          onChange={onToggle}
          className="mt-0.5 size-4 shrink-0 cursor-pointer accent-accent"
        />
      )}
      <p className={clsx('min-w-0 wrap-anywhere', finding.done && 'text-muted line-through')}>
        {step && (
          <button
            type="button"
            onClick={() => goTo(step.id)}
            className="block cursor-pointer rounded text-left font-medium text-accent hover:underline"
          >
            {step.label || step.id}
          </button>
        )}
        {finding.message}
      </p>
    </li>
  );
}

function toggled(report: ImportReport, kind: FindingKind, finding: Finding): ImportReport {
  return {
    ...report,
    [kind]: report[kind].map((other) => (other === finding ? { ...other, done: !other.done } : other)),
  };
}

/** What an import left to do, above the workflow's settings until it is dismissed. */
export function ImportChecklist() {
  const workflowId = useEditor((state) => state.workflowId);
  const { data: report } = useQuery(importReportQuery(workflowId));
  const { mutate: save } = useMutation({
    scope: { id: `import-report ${workflowId}` },
    mutationFn: (changed: ImportReport | null) => saveImportReport(workflowId, changed),
  });
  if (!report) return null;

  const tasks = [...report.blocked, ...report.setup, ...report.attention];
  return (
    <section aria-label="Import checklist" className="grid grid-cols-1 gap-3 border-b p-4">
      <div className="flex items-start justify-between gap-2">
        <div>
          <h2 className="font-semibold">Imported from {report.source}</h2>
          <p className="text-xs text-muted">
            {tasks.length > 0
              ? `${tasks.filter(({ done }) => done).length} of ${tasks.length} done`
              : 'Nothing is left to do'}
          </p>
        </div>
        <Button onClick={() => save(null)}>Dismiss</Button>
      </div>
      {SECTIONS.filter(({ kind }) => report[kind].length > 0).map(({ kind, title }) => (
        <Disclosure key={kind} title={`${title} (${report[kind].length})`} opensWhen={kind !== 'converted'}>
          <ul className="grid grid-cols-1 gap-2.5">
            {report[kind].map((finding) => (
              <Entry
                key={`${finding.node} ${finding.message}`}
                finding={finding}
                onToggle={kind === 'converted' ? undefined : () => save(toggled(report, kind, finding))}
              />
            ))}
          </ul>
        </Disclosure>
      ))}
    </section>
  );
}

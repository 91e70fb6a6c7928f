import { Link } from '@tanstack/react-router';
import type { ImportedWorkflow } from '../../../worker/shapes/transfer.ts';
import { Failure } from '../../data-view/failure.tsx';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';
import { Disclosure } from '../../ui/disclosure.tsx';
import { Loading } from '../../ui/states.tsx';
import { countOf } from '../../ui/words.ts';
import { SECTIONS } from './sections.ts';
import type { Outcome } from './use-import.tsx';

function Report({ id, document, report, isAlone }: ImportedWorkflow & { isAlone: boolean }) {
  const nameOf = (nodeId: string) => document.nodes.find((node) => node.id === nodeId)?.label || nodeId;
  const sections = SECTIONS.filter(({ kind }) => report[kind].length > 0);
  const worst = sections.find(({ kind }) => kind !== 'converted');
  return (
    <section aria-label={document.name} className="grid grid-cols-1 gap-3 rounded-xl border p-3">
      <div className="flex items-center gap-2">
        <div className="min-w-0 flex-1 wrap-anywhere">
          <h3 className="font-semibold">{document.name}</h3>
          <p className="text-xs text-muted">
            From {report.source} · {countOf(document.nodes.length, 'step')}
          </p>
        </div>
        <Badge tone={worst?.tone ?? 'good'}>{worst?.title ?? 'Ready'}</Badge>
        <Link
          to="/workflows/$workflowId"
          params={{ workflowId: id }}
          aria-label={`Open ${document.name}`}
          className="rounded-md px-2 py-1.5 font-medium text-accent hover:bg-subtle"
        >
          Open
        </Link>
      </div>
      {sections.map(({ kind, title }) => (
        <Disclosure key={kind} title={`${title} (${report[kind].length})`} opensWhen={isAlone && kind !== 'converted'}>
          <ul className="grid list-disc gap-1.5 pl-5.5 wrap-anywhere">
            {report[kind].map(({ node, message }) => (
              <li key={`${node} ${message}`}>
                {node && <span className="font-medium">{nameOf(node)}: </span>}
                {message}
              </li>
            ))}
          </ul>
        </Disclosure>
      ))}
    </section>
  );
}

function titleOf(outcome: Outcome | undefined): string {
  if (!outcome) return 'Importing';
  const { length } = outcome.imported;
  return length > 0 ? `Imported ${countOf(length, 'workflow')}` : 'Nothing was imported';
}

export function ReportDialog({ outcome, onClose }: { outcome: Outcome | undefined; onClose(): void }) {
  const { imported = [], refused = [] } = outcome ?? {};
  const description = imported.length > 0 ? 'Each is a new draft. No trigger fires until you publish it.' : undefined;
  return (
    <Dialog title={titleOf(outcome)} description={description} size="wide" onClose={onClose}>
      {!outcome && <Loading />}
      {refused.map(({ file, reason }) => (
        <Failure key={file}>
          <p role="alert">
            <span className="font-medium">{file}: </span>
            {reason}
          </p>
        </Failure>
      ))}
      {imported.map((workflow) => (
        <Report key={workflow.id} {...workflow} isAlone={imported.length === 1} />
      ))}
      <DialogActions>
        <Button onClick={onClose}>Done</Button>
      </DialogActions>
    </Dialog>
  );
}

import { useQuery } from '@tanstack/react-query';
import { Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { compare } from '../../../worker/workflow/changes.ts';
import { isBlocking } from '../../../worker/workflow/issues.ts';
import { Problems } from '../../draft/problems.tsx';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';
import { Changes } from './changes.tsx';
import { versionQuery } from './queries.ts';
import { ReplayReport } from './replay-report.tsx';

const Part = ({ title, children }: { title: string; children: ReactNode }) => (
  <section aria-label={title} className="grid grid-cols-1 gap-2">
    <h3 className="text-xs font-medium text-muted">{title}</h3>
    {children}
  </section>
);

function ChangesSince({ version }: { version: number }) {
  const { workflowId, document, catalogue } = useEditorStore().getState();
  const { data, error, refetch } = useQuery(versionQuery(workflowId, version));
  if (!data) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  return <Changes comparison={compare(data.document, document)} after={document} catalogue={catalogue} />;
}

interface PublishDialogProps {
  /** The saved draft that is under review. */
  revision: number;
  isPending: boolean;
  onPublish(): void;
  onClose(): void;
}

export function PublishDialog({ revision, isPending, onPublish, onClose }: PublishDialogProps) {
  const issues = useEditor((state) => state.issues);
  const version = useEditor((state) => state.published?.version);
  const isBlocked = issues.some(isBlocking);
  return (
    <Dialog
      title={isBlocked ? 'This workflow cannot be published yet' : 'Publish the draft'}
      description={
        isBlocked ? 'Choose a problem to go to it.' : 'Triggers will start it. Runs under way keep their own version.'
      }
      size={isBlocked ? 'normal' : 'wide'}
      onClose={onClose}
    >
      <Problems issues={issues} onGo={onClose} />
      {!isBlocked && version !== undefined && (
        <Part title={`Changes since version ${version}`}>
          <ChangesSince version={version} />
        </Part>
      )}
      {!isBlocked && (
        <Part title="Replay check">
          <ReplayReport revision={revision} />
        </Part>
      )}
      <div className="sticky -bottom-5 -m-5 mt-0 border-t bg-surface px-5 py-3">
        <DialogActions>
          <Button onClick={onClose}>Back to editing</Button>
          {!isBlocked && (
            <Button tone="primary" icon={Upload} disabled={isPending} onClick={onPublish}>
              Publish version {(version ?? 0) + 1}
            </Button>
          )}
        </DialogActions>
      </div>
    </Dialog>
  );
}

import { useMutation, useQuery } from '@tanstack/react-query';
import { History } from 'lucide-react';
import { useMemo, useState } from 'react';
import { toast } from 'sonner';
import { compare } from '../../../worker/workflow/changes.ts';
import type { WorkflowDocument } from '../../../worker/workflow/document.ts';
import { GraphView } from '../../canvas/graph-view.tsx';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { positioned } from '../../graph/positioned.ts';
import { useCan } from '../../session/permissions.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';
import { Segmented } from '../../ui/segmented.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';
import { Changes } from './changes.tsx';
import { overlay } from './overlay.ts';
import { versionQuery } from './queries.ts';

function Difference({ version, document }: { version: number; document: WorkflowDocument }) {
  const draft = useEditor((state) => state.document);
  const catalogue = useEditor((state) => state.catalogue);
  const [view, setView] = useState<'changes' | 'version'>('changes');
  const comparison = useMemo(() => compare(document, draft), [document, draft]);
  const overlaid = useMemo(() => overlay(draft, comparison), [draft, comparison]);
  return (
    <div className="grid grid-cols-1 gap-4 md:h-[52vh] md:grid-cols-[3fr_2fr]">
      <div className="flex overflow-hidden rounded-lg border bg-page max-md:h-72">
        <GraphView key={view} catalogue={catalogue} {...(view === 'changes' ? overlaid : { document })}>
          <div className="absolute top-2 left-2 z-10">
            <Segmented
              label="Show"
              options={{ changes: 'Changes since', version: `Version ${version} alone` }}
              value={view}
              onChange={setView}
            />
          </div>
        </GraphView>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard */}
      <div tabIndex={0} className="min-w-0 overflow-y-auto rounded-lg">
        <Changes comparison={comparison} after={draft} catalogue={catalogue} />
      </div>
    </div>
  );
}

/** A version against the draft, and the way back to it. */
export function VersionDialog({ version, onClose }: { version: number; onClose(): void }) {
  const { workflowId, catalogue, edit } = useEditorStore().getState();
  const { data, error, refetch } = useQuery(versionQuery(workflowId, version));
  const restore = useMutation({
    async mutationFn(document: WorkflowDocument) {
      if (!edit({ op: 'replaceDocument', document: await positioned(document, catalogue) })) return;
      toast(`The draft is now version ${version}. Undo brings yours back`);
      onClose();
    },
  });
  return (
    <Dialog title={`Version ${version}`} description="What the draft has changed since." size="full" onClose={onClose}>
      {!data && (error ? <LoadFailed error={error} retry={refetch} /> : <Loading />)}
      {data && <Difference {...data} />}
      {useCan('draft') && (
        <DialogActions>
          <Button tone="primary" icon={History} disabled={!data} onClick={() => data && restore.mutate(data.document)}>
            Restore to the draft
          </Button>
        </DialogActions>
      )}
    </Dialog>
  );
}

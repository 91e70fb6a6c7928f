import { useMutation } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { Ban, Copy, FolderInput, History, Play, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import type { Workflow, WorkflowSummary } from '../../../worker/shapes/common.ts';
import { hasEnded, type Run, type RunSummary } from '../../../worker/workflow/run.ts';
import { api } from '../../api/client.ts';
import { refreshRuns } from '../../api/runs.ts';
import { refreshWorkflows } from '../../api/workflows.ts';
import { useCan } from '../../session/permissions.ts';
import { Confirm } from '../../ui/confirm.tsx';
import { Menu, type MenuEntry } from '../../ui/menu.tsx';
import { FolderDialog } from './folder-dialog.tsx';

async function duplicate(id: string): Promise<void> {
  const { document, folder } = await api<Workflow>('GET', `/workflows/${id}`);
  const copy = await api<Workflow>('POST', '/workflows', {
    ...document,
    name: `${document.name.slice(0, 490)} (copy)`,
  });
  if (folder) await api('PATCH', `/workflows/${copy.id}`, { folder });
  await refreshWorkflows();
  toast(`Made "${copy.name}"`);
}

export function WorkflowMenu({ workflow, latestRun }: { workflow: WorkflowSummary; latestRun?: RunSummary }) {
  const { id, name, published } = workflow;
  const navigate = useNavigate();
  const [dialog, setDialog] = useState<'move' | 'delete'>();
  const { mutate: attempt, isPending } = useMutation({ mutationFn: (work: () => Promise<unknown>) => work() });
  const canRun = useCan('write');
  const canEdit = useCan('draft');
  const close = () => setDialog(undefined);

  async function run() {
    const started = await api<Run>(
      'POST',
      `/workflows/${id}/runs`,
      published ? { version: 'published' } : { test: true },
    );
    await navigate({ to: '/runs/$runId', params: { runId: started.id } });
  }

  async function remove() {
    await api('DELETE', `/workflows/${id}`);
    toast(`Deleted "${name}"`);
    await refreshWorkflows();
  }

  const cancel = () => api('POST', `/runs/${latestRun?.id}/cancel`).then(refreshRuns);
  const isGoing = latestRun && !hasEnded(latestRun.status);
  const items: MenuEntry[] = [
    canRun && { label: published ? 'Run now' : 'Run the draft', icon: Play, onSelect: () => attempt(run) },
    canRun && isGoing && { label: 'Cancel the latest run', icon: Ban, onSelect: () => attempt(cancel) },
    { label: 'See its runs', icon: History, onSelect: () => navigate({ to: '/runs', search: { workflow: id } }) },
    canEdit && { label: 'Duplicate', icon: Copy, onSelect: () => attempt(() => duplicate(id)) },
    canEdit && { label: 'Move to a folder', icon: FolderInput, onSelect: () => setDialog('move') },
    'separator',
    canEdit && { label: 'Delete', icon: Trash2, tone: 'danger', onSelect: () => setDialog('delete') },
  ];

  return (
    <>
      <Menu label={`Actions for ${name}`} items={items} />
      {dialog === 'move' && <FolderDialog workflow={workflow} onClose={close} />}
      {dialog === 'delete' && (
        <Confirm
          title={`Delete "${name}"?`}
          action="Delete"
          isPending={isPending}
          onConfirm={() => attempt(remove)}
          onClose={close}
        >
          Its versions and triggers go with it. Runs under way finish. This cannot be undone.
        </Confirm>
      )}
    </>
  );
}

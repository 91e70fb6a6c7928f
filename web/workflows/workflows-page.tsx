import { useMutation, useQuery } from '@tanstack/react-query';
import { Link, useNavigate } from '@tanstack/react-router';
import { Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { Workflow, WorkflowSummary } from '../../worker/api/shapes.ts';
import { api } from '../api/client.ts';
import { workflowsQuery } from '../api/queries.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { LoadFailed, Loading, Notice } from '../ui/states.tsx';
import { formatTime } from '../ui/time.ts';

function WorkflowRow({ workflow, onDelete }: { workflow: WorkflowSummary; onDelete(): void }) {
  const { id, name, published, updatedAt } = workflow;
  return (
    <li className="flex items-center gap-3 pr-2 hover:bg-subtle">
      <Link to="/workflows/$workflowId" params={{ workflowId: id }} className="min-w-0 flex-1 px-4 py-3">
        <span className="block truncate font-medium">{name}</span>
        <span className="text-xs text-muted">Edited {formatTime(updatedAt)}</span>
      </Link>
      <span className={published ? 'text-good' : 'text-muted'}>
        {published ? `Version ${published.version}` : 'Draft'}
      </span>
      <IconButton label={`Delete ${name}`} icon={Trash2} onClick={onDelete} />
    </li>
  );
}

export function WorkflowsPage() {
  const navigate = useNavigate();
  const { data: workflows, error, refetch } = useQuery(workflowsQuery);
  const [doomed, setDoomed] = useState<WorkflowSummary>();
  const create = useMutation({
    mutationFn: () => api<Workflow>('POST', '/workflows', { name: 'Untitled', nodes: [] }),
    onSuccess: ({ id }) => navigate({ to: '/workflows/$workflowId', params: { workflowId: id } }),
  });
  const remove = useMutation({
    mutationFn: (id: string) => api('DELETE', `/workflows/${id}`),
    onSuccess: () => refetch().then(() => setDoomed(undefined)),
  });

  return (
    <>
      <div className="flex items-center justify-between">
        <h1 className="text-xl font-semibold">Workflows</h1>
        <Button tone="primary" icon={Plus} onClick={() => create.mutate()} disabled={create.isPending}>
          New workflow
        </Button>
      </div>
      {!workflows && (error ? <LoadFailed error={error} retry={refetch} /> : <Loading />)}
      {workflows?.length === 0 && <Notice title="No workflows yet">Make one to get started.</Notice>}
      <ul className="divide-y overflow-hidden rounded-lg border bg-surface empty:hidden">
        {workflows?.map((workflow) => (
          <WorkflowRow key={workflow.id} workflow={workflow} onDelete={() => setDoomed(workflow)} />
        ))}
      </ul>
      {doomed && (
        <Dialog title={`Delete "${doomed.name}"?`} onClose={() => setDoomed(undefined)}>
          <p className="text-muted">Its versions and triggers go with it. This cannot be undone.</p>
          <Button tone="danger" className="justify-self-end" onClick={() => remove.mutate(doomed.id)}>
            Delete
          </Button>
        </Dialog>
      )}
    </>
  );
}

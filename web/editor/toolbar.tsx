import { useMutation } from '@tanstack/react-query';
import { Link } from '@tanstack/react-router';
import { Play, Upload } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import { api } from '../api/client.ts';
import { RunDialog } from '../runs/run-dialog.tsx';
import { Button } from '../ui/button.tsx';
import { useEditor, useEditorStore } from './store.ts';

function SaveStatus() {
  const { status, message } = useEditor((state) => state.save);
  const autosave = useEditor((state) => state.autosave);
  const overwrite = useMutation({ mutationFn: () => autosave.overwrite() });
  if (status === 'saved' || status === 'saving') {
    return (
      <span role="status" className="text-muted">
        {status === 'saved' ? 'Saved' : 'Saving…'}
      </span>
    );
  }
  return (
    <span role="alert" className="flex items-center gap-2 text-bad">
      {status === 'failed' ? `Not saved: ${message}` : 'Not saved: it was changed in another tab'}
      {status === 'conflict' && <Button onClick={() => overwrite.mutate()}>Keep mine</Button>}
    </span>
  );
}

function PublishButton() {
  const store = useEditorStore();
  const isCurrent = useEditor(
    ({ published, save }) => save.status === 'saved' && published?.revision === save.revision,
  );
  const publish = useMutation({
    async mutationFn() {
      const { autosave, workflowId } = store.getState();
      const revision = await autosave.flush();
      const { version } = await api<{ version: number }>('POST', `/workflows/${workflowId}/publish`, { revision });
      store.setState({ published: { version, revision } });
      toast(`Published version ${version}`);
    },
  });
  return (
    <Button tone="primary" icon={Upload} disabled={isCurrent || publish.isPending} onClick={() => publish.mutate()}>
      {isCurrent ? 'Published' : 'Publish'}
    </Button>
  );
}

export function Toolbar() {
  const name = useEditor((state) => state.document.name);
  const edit = useEditor((state) => state.edit);
  const [isRunOpen, setRunOpen] = useState(false);
  return (
    <header className="flex min-h-12 flex-wrap items-center gap-2 border-b bg-surface px-4 py-1">
      <Link to="/" aria-label="All workflows">
        <img src="/icon.svg" alt="" className="size-6" />
      </Link>
      <input
        aria-label="Workflow name"
        className="h-8 min-w-24 flex-1 rounded-md px-2 font-semibold hover:bg-subtle"
        maxLength={500}
        value={name}
        onChange={(event) => edit({ op: 'updateWorkflow', set: { name: event.target.value } })}
      />
      <SaveStatus />
      <Button icon={Play} onClick={() => setRunOpen(true)}>
        Run
      </Button>
      <PublishButton />
      {isRunOpen && <RunDialog onClose={() => setRunOpen(false)} />}
    </header>
  );
}

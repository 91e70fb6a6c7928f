import { useMutation } from '@tanstack/react-query';
import { Upload } from 'lucide-react';
import { toast } from 'sonner';
import { api } from '../api/client.ts';
import { Button } from '../ui/button.tsx';
import { useEditor, useEditorStore } from './store.ts';

export function PublishButton() {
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

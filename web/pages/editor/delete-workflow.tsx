import { useMutation } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { api } from '../../api/client.ts';
import { workflowsQuery } from '../../api/queries.ts';
import { queryClient } from '../../api/query-client.ts';
import { useEditorStore } from '../../draft/store.ts';
import { Confirm } from '../../ui/confirm.tsx';

export function DeleteWorkflow({ onClose }: { onClose(): void }) {
  const { workflowId, document, autosave } = useEditorStore().getState();
  const navigate = useNavigate();
  const remove = useMutation({
    async mutationFn() {
      await autosave.flush().catch(() => undefined);
      await api('DELETE', `/workflows/${workflowId}`);
      // There is no longer anywhere to save to.
      autosave.adopt({ revision: autosave.state.revision, document });
      queryClient.removeQueries({ queryKey: workflowsQuery.queryKey });
      await navigate({ to: '/' });
    },
  });
  return (
    <Confirm
      title={`Delete "${document.name}"?`}
      action="Delete"
      isPending={remove.isPending}
      onConfirm={remove.mutate}
      onClose={onClose}
    >
      Its versions and triggers go with it. This cannot be undone.
    </Confirm>
  );
}

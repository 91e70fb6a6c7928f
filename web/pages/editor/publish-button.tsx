import { useMutation } from '@tanstack/react-query';
import { Upload } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import { type Issue, summarizeIssues } from '../../../worker/workflow/issues.ts';
import { api } from '../../api/client.ts';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { Button } from '../../ui/button.tsx';
import { onDemand } from '../../ui/on-demand.tsx';

const PublishDialog = onDemand(async () => (await import('../../features/versions/publish-dialog.tsx')).PublishDialog);

export function PublishButton() {
  const store = useEditorStore();
  const [reviewed, setReviewed] = useState<number>();
  const isCurrent = useEditor(
    ({ published, save }) =>
      save.status === 'saved' && (published?.revision === save.revision || save.hasUnpublishedEdits === false),
  );
  const publish = useMutation({
    async mutationFn(revision: number) {
      const path = `/workflows/${store.getState().workflowId}/publish`;
      const { version, warnings = [] } = await api<{ version: number; warnings?: Issue[] }>('POST', path, { revision });
      store.setState({ published: { version, revision } });
      setReviewed(undefined);
      // Only the server knows of a variable or a workflow that is missing. The rest were seen before publishing.
      const unseen = warnings.filter(
        ({ message }) => !store.getState().issues.some((seen) => seen.message === message),
      );
      if (unseen.length === 0) toast(`Published version ${version}`);
      else toast.warning(`Published version ${version}`, { description: summarizeIssues(unseen), duration: 20_000 });
    },
  });
  const review = useMutation({
    async mutationFn() {
      const { autosave, checker } = store.getState();
      const [revision] = await Promise.all([autosave.flush(), checker.settled()]);
      const { published, issues } = store.getState();
      // A sound first version replaces nothing, so there is nothing to review.
      if (!published && issues.length === 0) publish.mutate(revision);
      else setReviewed(revision);
    },
  });
  const isBusy = review.isPending || publish.isPending;
  return (
    <>
      <Button tone="primary" icon={Upload} disabled={isCurrent} onClick={() => isBusy || review.mutate()}>
        {isCurrent ? 'Published' : 'Publish'}
      </Button>
      {reviewed !== undefined && (
        <PublishDialog
          revision={reviewed}
          isPending={publish.isPending}
          onPublish={() => publish.mutate(reviewed)}
          onClose={() => setReviewed(undefined)}
        />
      )}
    </>
  );
}

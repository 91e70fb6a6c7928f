import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ExportTarget } from '../../../worker/workflow/code-export.ts';
import { api } from '../../api/client.ts';
import { useEditor } from '../../draft/store.ts';
import { Button } from '../../ui/button.tsx';

export function DownloadButton({ target, disabled }: { target: ExportTarget; disabled: boolean }) {
  const workflowId = useEditor((state) => state.workflowId);
  const autosave = useEditor((state) => state.autosave);
  const download = useMutation({
    async mutationFn() {
      await autosave.flush();
      // A link would save a refusal as a file, so the draft is tried first.
      await api('GET', `/workflows/${workflowId}/code?target=${target}`);
      const href = `/api/workflows/${workflowId}/export?target=${target}`;
      Object.assign(document.createElement('a'), { href, download: '' }).click();
    },
  });
  return (
    <Button tone="primary" icon={Download} disabled={disabled || download.isPending} onClick={() => download.mutate()}>
      Download
    </Button>
  );
}

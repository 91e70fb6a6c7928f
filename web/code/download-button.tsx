import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ExportTarget } from '../../worker/workflow/code-export.ts';
import { request } from '../api/client.ts';
import { useEditor } from '../editor/store.ts';
import { Button } from '../ui/button.tsx';

/** `name` is the project's, and is unset while there is none to download. */
export function DownloadButton({ target, name }: { target: ExportTarget; name?: string }) {
  const workflowId = useEditor((state) => state.workflowId);
  const autosave = useEditor((state) => state.autosave);
  const download = useMutation({
    async mutationFn() {
      await autosave.flush();
      const response = await request('GET', `/workflows/${workflowId}/export?target=${target}`);
      const href = URL.createObjectURL(await response.blob());
      Object.assign(document.createElement('a'), { href, download: `${name}-${target}.zip` }).click();
      URL.revokeObjectURL(href);
    },
  });
  return (
    <Button tone="primary" icon={Download} disabled={!name || download.isPending} onClick={() => download.mutate()}>
      Download
    </Button>
  );
}

import { useMutation } from '@tanstack/react-query';
import { RotateCw } from 'lucide-react';
import { toast } from 'sonner';
import { api } from '../../api/client.ts';
import { refreshRuns } from '../../api/runs.ts';
import { Button } from '../../ui/button.tsx';
import { countOf } from '../../ui/words.ts';

interface Outcome {
  id: string;
  error: string | null;
}

/** `onRetried` gets the runs that were refused, which stay chosen. */
export function BulkRetry({ ids, onRetried }: { ids: string[]; onRetried(refused: string[]): void }) {
  const retry = useMutation({
    mutationFn: (version?: 'published') => api<{ items: Outcome[] }>('POST', '/runs/retry', { ids, version }),
    onSuccess({ items }) {
      const refused = items.filter(({ error }) => error !== null);
      if (refused.length < items.length) toast(`Retrying ${countOf(items.length - refused.length, 'run')}`);
      if (refused[0]) toast.error(`${countOf(refused.length, 'run')} could not be retried: ${refused[0].error}`);
      onRetried(refused.map(({ id }) => id));
      return refreshRuns();
    },
  });
  const disabled = ids.length === 0 || retry.isPending;
  return (
    <div className="ml-auto flex flex-wrap gap-1.5">
      <Button size="small" icon={RotateCw} disabled={disabled} onClick={() => retry.mutate(undefined)}>
        Retry as they ran
      </Button>
      <Button size="small" icon={RotateCw} disabled={disabled} onClick={() => retry.mutate('published')}>
        Retry on the published version
      </Button>
    </div>
  );
}

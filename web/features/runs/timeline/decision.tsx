import { useMutation } from '@tanstack/react-query';
import { Check, X } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import { api } from '../../../api/client.ts';
import { useCan } from '../../../session/permissions.ts';
import { Button } from '../../../ui/button.tsx';
import { Input } from '../../../ui/field.tsx';

interface DecisionProps {
  runId: string;
  stepKey: string;
  onDecided?(): void;
}

/** Approves or rejects a step that waits for a person. */
export function Decision({ runId, stepKey, onDecided }: DecisionProps) {
  const [comment, setComment] = useState('');
  const decide = useMutation({
    mutationFn: (approved: boolean) =>
      api('POST', `/runs/${runId}/steps/${encodeURIComponent(stepKey)}/decision`, { approved, comment }),
    onSuccess(_, approved) {
      toast(approved ? 'Approved' : 'Rejected');
      onDecided?.();
    },
  });
  if (!useCan('write')) return <p className="text-xs text-muted">An editor or an owner can decide this.</p>;
  const isSent = decide.isPending || decide.isSuccess;
  return (
    <div className="flex flex-wrap justify-end gap-2">
      <Input
        aria-label="Comment"
        placeholder="Comment (optional)"
        maxLength={10_000}
        className="flex-1 basis-48"
        value={comment}
        onChange={({ target }) => setComment(target.value)}
      />
      <div className="flex gap-2">
        <Button tone="danger" icon={X} disabled={isSent} onClick={() => decide.mutate(false)}>
          Reject
        </Button>
        <Button tone="primary" icon={Check} disabled={isSent} onClick={() => decide.mutate(true)}>
          Approve
        </Button>
      </div>
    </div>
  );
}

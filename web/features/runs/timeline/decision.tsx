import { useMutation, useQuery } from '@tanstack/react-query';
import { Check, X } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import { type ApprovalRule, isApprover, type SignedDecision, toAddress } from '../../../../worker/workflow/approval.ts';
import { api } from '../../../api/client.ts';
import { useCan } from '../../../session/permissions.ts';
import { useSession } from '../../../session/session.ts';
import { Button } from '../../../ui/button.tsx';
import { Input } from '../../../ui/field.tsx';
import { countOf } from '../../../ui/words.ts';

const REFRESH_MS = 5000;

interface DecisionProps {
  runId: string;
  stepKey: string;
  onDecided?(): void;
}

const pathOf = ({ runId, stepKey }: DecisionProps) => `/runs/${runId}/steps/${encodeURIComponent(stepKey)}`;

function DecisionForm({ runId, stepKey, onDecided }: DecisionProps) {
  const [comment, setComment] = useState('');
  const decide = useMutation({
    mutationFn: (approved: boolean) => api('POST', `${pathOf({ runId, stepKey })}/decision`, { approved, comment }),
    onSuccess(_, approved) {
      toast(approved ? 'Approved' : 'Rejected');
      onDecided?.();
    },
  });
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

const NOT_AN_EDITOR = <p className="text-xs text-muted">An editor or an owner can decide this.</p>;

/** For an approval that names its approvers or their number: how far it has come, and the form if it is one's turn. */
function SignedDecisions(props: DecisionProps) {
  const { data, refetch } = useQuery({
    queryKey: ['decisions', props.runId, props.stepKey],
    queryFn: () => api<{ rule: ApprovalRule | null; decisions: SignedDecision[] }>('GET', `${pathOf(props)}/decisions`),
    refetchInterval: REFRESH_MS,
  });
  const email = toAddress(useSession().user?.email ?? '');
  const canWrite = useCan('write');
  if (!data?.rule) return null;
  const { rule, decisions } = data;
  const hasDecided = (address: string) => decisions.some(({ by }) => by === address);
  const awaited = rule.approvers.filter((address) => !hasDecided(address));
  const isForEditors = rule.approvers.length === 0;
  const mayDecide = isForEditors ? canWrite : isApprover(rule, email);
  return (
    <>
      <div role="status" className="grid gap-1 text-xs wrap-anywhere">
        <p className="font-medium">
          {decisions.filter(({ approved }) => approved).length} of {countOf(rule.required, 'approval')}
        </p>
        {decisions.map(({ by, approved, comment }) => (
          <p key={by}>
            {approved ? 'Approved' : 'Rejected'} by {by}
            {comment && `: ${comment}`}
          </p>
        ))}
        {awaited.length > 0 && <p className="text-muted">May still decide: {awaited.join(', ')}</p>}
      </div>
      {mayDecide && !hasDecided(email) && <DecisionForm {...props} onDecided={() => void refetch()} />}
      {!mayDecide && isForEditors && NOT_AN_EDITOR}
    </>
  );
}

/** Approves or rejects a step that waits for a person. `hasRule` when it says who may approve or how many must. */
export function Decision({ hasRule, ...props }: DecisionProps & { hasRule: boolean }) {
  const canWrite = useCan('write');
  if (hasRule) return <SignedDecisions {...props} />;
  return canWrite ? <DecisionForm {...props} /> : NOT_AN_EDITOR;
}

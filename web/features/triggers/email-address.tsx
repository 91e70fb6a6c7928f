import { useMutation } from '@tanstack/react-query';
import { Upload } from 'lucide-react';
import { useRef } from 'react';
import { toast } from 'sonner';
import type { TriggerState } from '../../../worker/workflow/delivery.ts';
import { send } from '../../api/client.ts';
import { useCan } from '../../session/permissions.ts';
import { Button } from '../../ui/button.tsx';
import { CodeBlock } from '../../ui/code-block.tsx';
import { useTriggerPath } from './queries.ts';

/** Where to write to, and a way to try the trigger with a saved email. */
export function EmailAddress({ nodeId, state }: { nodeId: string; state: TriggerState }) {
  const path = useTriggerPath(nodeId);
  const picker = useRef<HTMLInputElement>(null);
  const canWrite = useCan('write');
  const deliver = useMutation({
    mutationFn: async (file: File): Promise<{ runId: string | null }> =>
      (await send(`${path}/email`, { method: 'POST', body: file })).json(),
    onSuccess: ({ runId }) => runId && toast('Delivered to the published version'),
  });
  return (
    <>
      {state.address ? (
        <CodeBlock label="Address" text={state.address} />
      ) : (
        <p className="text-xs text-muted">
          This instance has no email address yet. Route a domain's mail to it at Cloudflare, and set
          RUNNEL_EMAIL_DOMAIN.
        </p>
      )}
      {canWrite && (state.published || state.listeningUntil) && (
        <>
          <Button icon={Upload} disabled={deliver.isPending} onClick={() => picker.current?.click()}>
            Deliver an .eml file
          </Button>
          <input
            ref={picker}
            type="file"
            accept=".eml,message/rfc822"
            hidden
            onChange={({ target }) => {
              if (target.files?.[0]) deliver.mutate(target.files[0]);
              target.value = '';
            }}
          />
        </>
      )}
    </>
  );
}

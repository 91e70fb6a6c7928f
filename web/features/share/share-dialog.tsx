import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Share } from '../../../worker/shapes/team.ts';
import { api } from '../../api/client.ts';
import { queryClient } from '../../api/query-client.ts';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { Button } from '../../ui/button.tsx';
import { CopyField } from '../../ui/copy-field.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';
import { Switch } from '../../ui/switch.tsx';
import { formatTime } from '../../ui/time.ts';

const TEXT_HINT =
  'Messages, prompts, code and SQL. Check that none holds a secret. Without this, steps show only their choices and references.';

function ShareControls({ path, share }: { path: string; share: Share | null }) {
  const { autosave } = useEditorStore().getState();
  const [withText, setWithText] = useState(share?.withText ?? false);
  const isSameDraft = useEditor(({ save }) => save.status === 'saved' && save.revision === share?.revision);
  const remember = (latest: Share | null) => queryClient.setQueryData([path], { share: latest });
  const copy = useMutation({
    async mutationFn() {
      await autosave.flush();
      remember(await api<Share>('PUT', path, { withText }));
    },
  });
  const revoke = useMutation({ mutationFn: () => api('DELETE', path), onSuccess: () => remember(null) });
  const isCurrent = isSameDraft && withText === share?.withText;
  return (
    <>
      {share && (
        <>
          <img src={share.imageUrl} alt="The link's preview" width={1200} height={630} className="rounded-lg border" />
          <CopyField
            label="Share link"
            value={share.url}
            hint={isCurrent ? 'It shows the draft as it is now' : `It shows the copy of ${formatTime(share.updatedAt)}`}
          />
        </>
      )}
      <Field label="Include text typed into steps" hint={TEXT_HINT}>
        {(control) => <Switch {...control} checked={withText} onChange={setWithText} />}
      </Field>
      <DialogActions>
        {share && (
          <Button tone="danger" disabled={revoke.isPending} onClick={() => revoke.mutate()}>
            Revoke link
          </Button>
        )}
        <Button tone="primary" disabled={isCurrent || copy.isPending} onClick={() => copy.mutate()}>
          {share ? 'Update copy' : 'Make link'}
        </Button>
      </DialogActions>
    </>
  );
}

export function ShareDialog({ onClose }: { onClose(): void }) {
  const path = `/workflows/${useEditor((state) => state.workflowId)}/share`;
  const { data, error, refetch } = useQuery({
    queryKey: [path],
    queryFn: () => api<{ share: Share | null }>('GET', path),
    gcTime: 0,
  });
  const waiting = error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  return (
    <Dialog
      title="Share a read-only copy"
      description="Anyone with the link sees the graph and can duplicate it. Connections, addresses, headers, notes, pinned data and runs are left out."
      onClose={onClose}
    >
      {data ? <ShareControls path={path} share={data.share} /> : waiting}
    </Dialog>
  );
}

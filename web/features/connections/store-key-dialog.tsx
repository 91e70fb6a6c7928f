import { useMutation, useQueryClient } from '@tanstack/react-query';
import { type FormEvent, useState } from 'react';
import type { StoreEntry } from '../../../worker/shapes/key-values.ts';
import { api } from '../../api/client.ts';
import { storeKeyPath, storeQuery } from '../../api/store.ts';
import { Outcome } from '../../connection-form/parts.tsx';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';
import { Field, Input } from '../../ui/field.tsx';
import { formatTime } from '../../ui/time.ts';
import { useTypedValue, ValueFields } from './value-fields.tsx';

/** What is left of a key's time, so that an edit keeps its expiry. */
const remainingTtl = (stored?: StoreEntry) =>
  stored?.expiresAt ? `${Math.max(Date.parse(stored.expiresAt) - Date.now(), 1)}ms` : undefined;

export function StoreKeyDialog({ stored, onClose }: { stored?: StoreEntry; onClose(): void }) {
  const queryClient = useQueryClient();
  const [key, setKey] = useState(stored?.key ?? '');
  const [ttl, setTtl] = useState('');
  const value = useTypedValue(stored ? stored.value : '');
  const save = useMutation({
    meta: { showsOwnError: true },
    async mutationFn() {
      if (!stored && (await queryClient.fetchQuery(storeQuery(key))).items[0]?.key === key)
        throw new Error(`There is already a key "${key}"`);
      const expiry = /^never$/i.test(ttl) ? undefined : ttl || remainingTtl(stored);
      await api('PUT', storeKeyPath(key), { value: value.read(), ttl: expiry });
    },
    onSuccess: () => queryClient.invalidateQueries({ queryKey: ['store'] }).then(onClose),
  });
  const ttlHint = stored?.expiresAt
    ? `It expires on ${formatTime(stored.expiresAt)}. To change that, give a time such as 7d, or "never"`
    : 'Such as 30m or 7d. Without it, the key stays until it is deleted';

  function submit(event: FormEvent) {
    event.preventDefault();
    save.mutate();
  }

  return (
    <Dialog title={stored ? `Edit "${stored.key}"` : 'New key'} onClose={onClose}>
      <form onSubmit={submit} className="grid grid-cols-1 gap-3">
        {!stored && (
          <Field label="Key">
            {(control) => (
              <Input
                {...control}
                required
                autoComplete="off"
                value={key}
                onChange={({ target }) => setKey(target.value)}
              />
            )}
          </Field>
        )}
        <ValueFields value={value} />
        <Field label="Expires after" hint={ttlHint}>
          {(control) => (
            <Input {...control} autoComplete="off" value={ttl} onChange={({ target }) => setTtl(target.value.trim())} />
          )}
        </Field>
        {save.error && <Outcome ok={false} message={save.error.message} />}
        <DialogActions>
          <Button type="submit" tone="primary" disabled={save.isPending}>
            Save
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}

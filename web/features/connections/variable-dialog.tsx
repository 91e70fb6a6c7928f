import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { type FormEvent, useState } from 'react';
import type { Variable } from '../../../worker/shapes/connections.ts';
import { api } from '../../api/client.ts';
import { variablePath, variablesQuery } from '../../api/connections.ts';
import { Outcome, problemsWith } from '../../connection-form/parts.tsx';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';
import { Field, Input } from '../../ui/field.tsx';
import { useTypedValue, ValueFields } from './value-fields.tsx';

export function VariableDialog({ stored, onClose }: { stored?: Variable; onClose(): void }) {
  const queryClient = useQueryClient();
  const { data: variables } = useQuery(variablesQuery);
  const [name, setName] = useState(stored?.name ?? '');
  const value = useTypedValue(stored ? stored.value : '');
  const save = useMutation({
    meta: { showsOwnError: true },
    async mutationFn() {
      if (!stored && variables?.some((variable) => variable.name === name))
        throw new Error(`There is already a variable named "${name}"`);
      await api('PUT', variablePath(name), { value: value.read() });
    },
    onSuccess: () => queryClient.invalidateQueries(variablesQuery).then(onClose),
  });
  const nameProblems = problemsWith(save.error, 'name');

  function submit(event: FormEvent) {
    event.preventDefault();
    save.mutate();
  }

  return (
    <Dialog title={stored ? `Edit "${stored.name}"` : 'New variable'} onClose={onClose}>
      <form onSubmit={submit} className="grid grid-cols-1 gap-3">
        {!stored && (
          <Field label="Name" hint={`Templates read it as {{ vars.${name || 'name'} }}`} problems={nameProblems}>
            {(control) => (
              <Input
                {...control}
                required
                autoComplete="off"
                value={name}
                onChange={({ target }) => setName(target.value.trim())}
              />
            )}
          </Field>
        )}
        <ValueFields value={value} />
        {save.error && nameProblems.length === 0 && <Outcome ok={false} message={save.error.message} />}
        <DialogActions>
          <Button type="submit" tone="primary" disabled={save.isPending}>
            Save
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}

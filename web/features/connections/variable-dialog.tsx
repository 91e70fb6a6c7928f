import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { type FormEvent, useState } from 'react';
import type { Variable } from '../../../worker/shapes/connections.ts';
import { api } from '../../api/client.ts';
import { variablePath, variablesQuery } from '../../api/connections.ts';
import { Outcome, problemsWith } from '../../connection-form/parts.tsx';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';
import { Field, Input, Select, Textarea } from '../../ui/field.tsx';

/** The JSON goes as it was typed, since parsing it here would round a long number. */
function asWritten(text: string): unknown {
  const { rawJSON } = JSON as { rawJSON?(text: string): unknown };
  try {
    return JSON.parse(text, (_key, value: unknown, context?: { source?: string }) =>
      typeof value === 'number' && rawJSON && context?.source ? rawJSON(context.source) : value,
    );
  } catch (error) {
    throw new Error(`The value is not JSON. ${error instanceof Error ? error.message : ''}`);
  }
}

export function VariableDialog({ stored, onClose }: { stored?: Variable; onClose(): void }) {
  const queryClient = useQueryClient();
  const { data: variables } = useQuery(variablesQuery);
  const initial = stored ? stored.value : '';
  const [name, setName] = useState(stored?.name ?? '');
  const [kind, setKind] = useState(typeof initial === 'string' ? 'Text' : 'JSON');
  const [text, setText] = useState(typeof initial === 'string' ? initial : JSON.stringify(initial, null, 2));
  const save = useMutation({
    meta: { showsOwnError: true },
    async mutationFn() {
      if (!stored && variables?.some((variable) => variable.name === name))
        throw new Error(`There is already a variable named "${name}"`);
      await api('PUT', variablePath(name), { value: kind === 'Text' ? text : asWritten(text) });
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
        <Field label="Type" hint="JSON is for a number, true or false, a list or an object">
          {(control) => (
            <Select {...control} value={kind} onChange={({ target }) => setKind(target.value)}>
              <option>Text</option>
              <option>JSON</option>
            </Select>
          )}
        </Field>
        <Field label="Value" hint="Every member can read it. Keep secrets in a connection">
          {(control) => (
            <Textarea
              {...control}
              className="font-mono text-xs"
              spellCheck={false}
              value={text}
              onChange={({ target }) => setText(target.value)}
            />
          )}
        </Field>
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

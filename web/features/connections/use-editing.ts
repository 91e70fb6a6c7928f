import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../../api/client.ts';

/** Which item of a list is open in its dialog, and which is about to be deleted. */
export function useEditing<Item>(pathOf: (name: string) => string, refetch: () => Promise<unknown>) {
  const [editing, setEditing] = useState<{ stored?: Item }>();
  const [doomed, setDoomed] = useState<string>();
  const remove = useMutation({
    mutationFn: (name: string) => api('DELETE', pathOf(name)),
    onSuccess: () => refetch().then(() => setDoomed(undefined)),
  });
  /** The props of the dialog that asks first. */
  const confirmation = doomed && {
    title: `Delete "${doomed}"?`,
    action: 'Delete',
    isPending: remove.isPending,
    onConfirm: () => remove.mutate(doomed),
    onClose: () => setDoomed(undefined),
  };
  return { editing, setEditing, askToDelete: setDoomed, confirmation };
}

import { useMutation } from '@tanstack/react-query';
import { CloudAlert } from 'lucide-react';
import { toast } from 'sonner';
import type { Workflow } from '../../../worker/shapes/common.ts';
import { api } from '../../api/client.ts';
import { type EditorStore, useEditor, useEditorStore } from '../../draft/store.ts';
import { positioned } from '../../graph/positioned.ts';
import { Button } from '../../ui/button.tsx';

async function loadTheirs(store: EditorStore): Promise<void> {
  const { workflowId, catalogue, autosave, edit } = store.getState();
  const { revision, document, published } = await api<Workflow>('GET', `/workflows/${workflowId}`);
  edit({ op: 'replaceDocument', document: await positioned(document, catalogue) });
  autosave.adopt({ revision, document: store.getState().document });
  store.setState({ published });
  toast('Loaded the newer draft. Undo brings yours back');
}

async function saveCopy(store: EditorStore): Promise<void> {
  const { document } = store.getState();
  const name = `${document.name.slice(0, 490)} (copy)`;
  await api('POST', '/workflows', { ...document, name });
  toast(`Saved yours as "${name}"`);
}

/** Says why the draft is not saved, and offers the ways out. */
export function SaveTrouble() {
  const store = useEditorStore();
  const { status, message } = useEditor((state) => state.save);
  const { autosave } = store.getState();
  const way = useMutation({ mutationFn: (take: () => Promise<unknown>) => take() });
  if (status !== 'failed' && status !== 'conflict') return null;

  const ways: Record<string, () => Promise<unknown>> =
    status === 'conflict'
      ? { 'Keep mine': () => autosave.overwrite(), 'Load theirs': () => loadTheirs(store) }
      : { 'Try again': () => autosave.flush() };
  return (
    <div role="alert" className="flex flex-wrap items-center gap-2 border-b border-bad/25 bg-bad/8 px-4 py-2">
      <CloudAlert aria-hidden className="size-4 shrink-0 text-bad" />
      <p className="min-w-0 flex-1 basis-64 wrap-anywhere">
        {status === 'conflict' ? 'This workflow was changed elsewhere' : `The draft could not be saved: ${message}`}.
        Your edits are still here.
      </p>
      {Object.entries({ ...ways, 'Save mine as a copy': () => saveCopy(store) }).map(([label, take]) => (
        <Button key={label} disabled={way.isPending} onClick={() => way.mutate(take)}>
          {label}
        </Button>
      ))}
    </div>
  );
}

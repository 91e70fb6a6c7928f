import { toast } from 'sonner';
import { FORMAT, type Position, type WorkflowDocument } from '../../worker/workflow/document.ts';
import type { Edit } from '../../worker/workflow/edits.ts';
import type { EditorStore } from '../draft/store.ts';
import { partsOf } from '../graph/ids.ts';
import { positioned } from '../graph/positioned.ts';

export function selectedParts(store: EditorStore) {
  const { document, selection } = store.getState();
  return partsOf(document, selection);
}

export function removalOf({ nodes, edges, notes }: ReturnType<typeof partsOf>): Edit[] {
  return [
    ...edges.map((edge): Edit => ({ op: 'removeEdge', edge })),
    ...nodes.map(({ id }): Edit => ({ op: 'removeNode', id })),
    ...notes.map(({ id }): Edit => ({ op: 'removeNote', id })),
  ];
}

export const removeSelection = (store: EditorStore) => store.getState().edit(...removalOf(selectedParts(store)));

/** The selected steps and notes with the edges among them, as the text of a workflow document. */
export function selectionAsText(store: EditorStore): string | undefined {
  const { document, selection } = store.getState();
  const { nodes, notes } = selectedParts(store);
  if (nodes.length + notes.length === 0) return undefined;
  const edges = document.edges.filter(({ from, to }) => selection.has(from) && selection.has(to));
  const fragment: WorkflowDocument = { format: FORMAT, name: document.name, nodes, edges, notes };
  return JSON.stringify(fragment, null, 2);
}

/** Of our own steps, only a placeholder holds a `typeVersion`. */
const isFromN8n = (text: string) => /"typeVersion"\s*:/.test(text) && !/"type"\s*:\s*"import\/placeholder"/.test(text);

/** Adds the steps in `text` around `at`, or beside where they were, and selects them. */
export async function pasteText(store: EditorStore, text: string, at?: Position): Promise<void> {
  try {
    if (isFromN8n(text)) return await (await import('./n8n-paste.ts')).pasteFromN8n(store, text, at);
    const { readFragment, insertFragment } = await import('./fragment.ts');
    const fragment = await positioned(await readFragment(text), store.getState().catalogue);
    const { document, catalogue, edit, select } = store.getState();
    const { edits, keys } = insertFragment(fragment, document, catalogue, at);
    if (edit(...edits)) select(keys);
  } catch (error) {
    toast.error((error as Error).message);
  }
}

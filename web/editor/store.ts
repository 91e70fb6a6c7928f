import { createContext, use } from 'react';
import { toast } from 'sonner';
import { createStore, useStore } from 'zustand';
import type { Workflow } from '../../worker/api/shapes.ts';
import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import { applyEdit, type Edit } from '../../worker/workflow/edits.ts';
import type { Issue } from '../../worker/workflow/issues.ts';
import type { Catalogue, NodeType } from '../../worker/workflow/node-type.ts';
import { isRefusal } from '../../worker/workflow/refusal.ts';
import { validateDocument } from '../../worker/workflow/validate/index.ts';
import { withPositions } from '../canvas/layout.ts';
import { Autosave, type SaveState } from './autosave.ts';

export interface EditorState {
  workflowId: string;
  catalogue: ReadonlyMap<string, NodeType>;
  document: WorkflowDocument;
  issues: Issue[];
  published: Workflow['published'];
  save: SaveState;
  autosave: Autosave;
  selectedId?: string;
  /** The run that the canvas shows. */
  runId?: string;
  /** Applies edits as one change, or none of them. Every change to the document goes through here. */
  edit(...edits: Edit[]): void;
}

const checked = (document: WorkflowDocument, catalogue: Catalogue) => ({
  document,
  issues: validateDocument(document, catalogue),
});

/** One store for each opened workflow, so that a late save can only ever reach its own. */
export function createEditorStore(workflow: Workflow, catalogue: EditorState['catalogue']) {
  return createStore<EditorState>((set, get) => ({
    workflowId: workflow.id,
    catalogue,
    ...checked(withPositions(workflow.document), catalogue),
    published: workflow.published,
    save: { status: 'saved', revision: workflow.revision },
    autosave: new Autosave(workflow.id, workflow.revision, (save) => set({ save })),
    edit(...edits) {
      try {
        set(checked(edits.reduce(applyEdit, get().document), catalogue));
        get().autosave.schedule(get().document);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        toast.error(error.message);
      }
    },
  }));
}

export type EditorStore = ReturnType<typeof createEditorStore>;

export const EditorContext = createContext<EditorStore | undefined>(undefined);

export function useEditorStore(): EditorStore {
  const store = use(EditorContext);
  if (!store) throw new Error('This component needs an editor around it');
  return store;
}

export const useEditor = <Slice>(select: (state: EditorState) => Slice) => useStore(useEditorStore(), select);

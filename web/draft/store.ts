import { createContext, use } from 'react';
import { toast } from 'sonner';
import { createStore, useStore } from 'zustand';
import type { Workflow } from '../../worker/shapes/common.ts';
import { isTrigger, type WorkflowDocument } from '../../worker/workflow/document.ts';
import { applyEdit, type Edit } from '../../worker/workflow/edits.ts';
import type { Issue } from '../../worker/workflow/issues.ts';
import type { NodeType } from '../../worker/workflow/node-type.ts';
import { isRefusal, Refusal } from '../../worker/workflow/refusal.ts';
import { isSameJson } from '../../worker/workflow/same-json.ts';
import { withLoopsCollecting } from '../graph/collecting.ts';
import { withNewNodesPlaced } from '../graph/geometry.ts';
import { keysIn } from '../graph/ids.ts';
import type { Placement } from '../graph/placement.ts';
import type { Autosave, SaveState } from './autosave.ts';
import { Checker } from './checker.ts';
import type { Command } from './commands.ts';
import { type History, NO_HISTORY, record, travel } from './history.ts';
import { isPhone, panelOpenPreference } from './panel-preferences.ts';

type Moment = Pick<EditorState, 'document' | 'selection'>;

export interface EditorState {
  workflowId: string;
  catalogue: ReadonlyMap<string, NodeType>;
  /** The user's role may look, and no more. */
  isReadOnly: boolean;
  document: WorkflowDocument;
  history: History<Moment>;
  /** They follow an edit by a moment. `checker.settled()` waits for them. */
  issues: Issue[];
  checker: Checker;
  published: Workflow['published'];
  save: SaveState;
  autosave: Autosave;
  /** The keys of the selected steps, notes and edges. */
  selection: ReadonlySet<string>;
  /** The step that is selected, when it is the only thing. Setting it selects that step. */
  selectedId?: string;
  /** The run that the canvas shows. */
  runId?: string;
  /** The run or test whose data the previews and tests use. Without one, it is the latest. */
  sampleRunId?: string;
  /** The last test that was started from a step's settings. */
  lastTest?: { runId: string; nodeId: string };
  /** A step that was just added. What it lacks is no fault until the user leaves it or tries to run it. */
  newId?: string;
  /** The side panel's tab. */
  tab: string;
  isPanelOpen: boolean;
  /** A field that the side panel is to show and focus. Empty for its first. */
  wantedField?: string;
  /** Where the step that is being picked will go. */
  picking?: Placement;
  /** While the problems are shown before a run: what going ahead does. */
  heldRun?: () => void;
  commands: Map<string, Command>;
  /** Applies edits as one step of undo, or none of them, and says which. Every change to the document comes through here. */
  edit(...edits: Edit[]): boolean;
  /** As `edit`, but consecutive calls with one id undo as one step. */
  editInGesture(gestureId: string | undefined, ...edits: Edit[]): boolean;
  undo(): void;
  redo(): void;
  select(keys: Iterable<string>): void;
  /** Opens a step's settings, or the workflow's, at a field. */
  goTo(node: string | undefined, field?: string): void;
}

function selecting(keys: Iterable<string>, document: WorkflowDocument): Pick<EditorState, 'selection' | 'selectedId'> {
  const existing = keysIn(document);
  const selection = new Set([...keys].filter((key) => existing.has(key)));
  const only = selection.size === 1 ? document.nodes.find(({ id }) => selection.has(id)) : undefined;
  return { selection, selectedId: only?.id };
}

const triggerSamplesOf = ({ nodes }: WorkflowDocument) => nodes.filter(isTrigger).map(({ pinned }) => pinned);

/** What follows from a change that any part of the editor may make with `setState`. */
function consequencesOf(state: EditorState, before: EditorState): Partial<EditorState> | undefined {
  const { selectedId, selection, runId, tab, newId } = state;
  const isTestOfStep = state.lastTest !== before.lastTest;
  if (runId && runId !== before.runId && !isTestOfStep) return { tab: 'runs', isPanelOpen: true, sampleRunId: runId };
  if (newId && (state.heldRun || isTestOfStep)) return { newId: undefined };
  if (selectedId === before.selectedId) return undefined;
  return {
    ...(selection === before.selection && { selection: new Set(selectedId === undefined ? [] : [selectedId]) }),
    ...(selectedId !== newId && { newId: undefined }),
    ...(selectedId && !runId && tab === 'runs' && { tab: 'edit' }),
  };
}

/** One store for each opened workflow, so that a late save can only ever reach its own. */
export function createEditorStore(
  workflow: Workflow,
  autosave: Autosave,
  { catalogue, isReadOnly }: Pick<EditorState, 'catalogue' | 'isReadOnly'>,
) {
  const store = createStore<EditorState>((set, get) => {
    const checker = new Checker(autosave.document, catalogue, (issues) => {
      if (!isSameJson(issues, get().issues)) set({ issues });
    });

    function arrive({ document, selection }: Moment, history: EditorState['history']): void {
      // A new sample on a trigger is newer than any run that was chosen.
      const hasNewSample = !isSameJson(triggerSamplesOf(document), triggerSamplesOf(get().document));
      set({ document, history, ...selecting(selection, document), ...(hasNewSample && { sampleRunId: undefined }) });
      autosave.schedule(document);
      checker.check(document);
    }

    function step(direction: 'back' | 'forward'): void {
      const { document, selection, history } = get();
      const next = travel(history, { document, selection }, direction);
      if (next) arrive(next.moment, next.history);
    }

    return {
      workflowId: workflow.id,
      catalogue,
      isReadOnly,
      document: autosave.document,
      history: NO_HISTORY,
      issues: [],
      checker,
      published: workflow.published,
      save: autosave.state,
      autosave,
      selection: new Set(),
      tab: 'edit',
      isPanelOpen: !isPhone() && panelOpenPreference.get(),
      commands: new Map(),
      edit: (...edits) => get().editInGesture(undefined, ...edits),
      editInGesture(gestureId, ...edits) {
        const { document, selection, history } = get();
        try {
          if (isReadOnly) throw new Refusal('forbidden', 'Your role can view this workflow, but not change it');
          const applied = withNewNodesPlaced(edits.reduce(applyEdit, document));
          const edited = edits.some(({ op }) => op === 'replaceDocument')
            ? applied
            : withLoopsCollecting(document, applied);
          if (!isSameJson(edited, document))
            arrive({ document: edited, selection }, record(history, { document, selection }, gestureId));
          return true;
        } catch (error) {
          if (!isRefusal(error)) throw error;
          toast.error(error.message, { id: error.message });
          return false;
        }
      },
      undo: () => step('back'),
      redo: () => step('forward'),
      select: (keys) => set(selecting(keys, get().document)),
      goTo(node, field = '') {
        const selected = selecting(node === undefined ? [] : [node], get().document);
        set({ ...selected, tab: 'edit', isPanelOpen: true, wantedField: field });
      },
    };
  });

  store.subscribe((state, before) => {
    const consequences = consequencesOf(state, before);
    if (consequences) store.setState(consequences);
  });
  return store;
}

export type EditorStore = ReturnType<typeof createEditorStore>;

export const EditorContext = createContext<EditorStore | undefined>(undefined);

export function useEditorStore(): EditorStore {
  const store = use(EditorContext);
  if (!store) throw new Error('This component needs an editor around it');
  return store;
}

export const useEditor = <Slice>(select: (state: EditorState) => Slice) => useStore(useEditorStore(), select);

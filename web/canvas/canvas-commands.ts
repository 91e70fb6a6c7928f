import {
  ArrowDown,
  ArrowUp,
  BetweenHorizontalStart,
  ClipboardPaste,
  Copy,
  CopyPlus,
  Eraser,
  Grid3x3,
  Map as MapIcon,
  Maximize,
  Network,
  Pencil,
  Plus,
  Power,
  PowerOff,
  Replace,
  Scissors,
  SquareDashed,
  StickyNote,
  Trash2,
  X,
  ZoomIn,
  ZoomOut,
} from 'lucide-react';
import { toast } from 'sonner';
import { isTrigger, type Position } from '../../worker/workflow/document.ts';
import { type Edit, freshNodeId } from '../../worker/workflow/edits.ts';
import { buildGraph } from '../../worker/workflow/graph.ts';
import type { Command } from '../draft/commands.ts';
import type { EditorStore } from '../draft/store.ts';
import { freePlace, NODE_SIZE } from '../graph/geometry.ts';
import { keysIn, noteKey, partsOf } from '../graph/ids.ts';
import { freePortOf } from '../graph/placement.ts';
import { preference } from '../ui/preferences.ts';
import { focusOnCanvas } from './focus.ts';
import { pasteText, removalOf, removeSelection, selectedParts, selectionAsText } from './selection.ts';
import type { View } from './view.ts';

export const minimapPreference = preference('minimap', false);
export const snapPreference = preference('snap', true);

interface Setting {
  store: EditorStore;
  view: View;
  /** Where the context menu was opened, while it is. */
  menuPoint(): Position | undefined;
}

export const cornerFor = ({ x, y }: Position) => ({ x: x - NODE_SIZE.width / 2, y: y - NODE_SIZE.height / 2 });

function adding({ store, view, menuPoint }: Setting): Command[] {
  const corner = () => cornerFor(menuPoint() ?? view.centre());

  function addStep() {
    const { document, catalogue, selectedId } = store.getState();
    const from = menuPoint() ? undefined : document.nodes.find(({ id }) => id === selectedId);
    const port = from && freePortOf(from, document, catalogue);
    store.setState({
      picking: from && port !== undefined ? { kind: 'after', from: from.id, port } : { kind: 'free', at: corner() },
    });
  }

  function addNote() {
    const { document, edit, goTo, select } = store.getState();
    const id = freshNodeId('note', new Set(document.notes?.map((note) => note.id)));
    edit({ op: 'addNote', note: { id, text: '', position: freePlace(corner(), document.nodes) } });
    goTo(undefined);
    select([noteKey(id)]);
  }

  const onlyEdge = () => (store.getState().selection.size === 1 ? selectedParts(store).edges[0] : undefined);
  return [
    { id: 'add-step', label: 'Add a step', icon: Plus, keys: ['A'], run: addStep },
    { id: 'add-note', label: 'Add a note', icon: StickyNote, keys: ['N'], run: addNote },
    {
      id: 'insert-step',
      label: 'Insert a step',
      icon: BetweenHorizontalStart,
      isEnabled: () => onlyEdge() !== undefined,
      run() {
        const edge = onlyEdge();
        if (edge) store.setState({ picking: { kind: 'between', edge } });
      },
    },
  ];
}

function copying({ store, view, menuPoint }: Setting): Command[] {
  const isEnabled = () => {
    const { nodes, notes } = selectedParts(store);
    return nodes.length + notes.length > 0;
  };
  const refused = () => toast.error('The browser refused the clipboard. Use the keyboard shortcut instead');
  const copyThen = (next?: () => void) =>
    navigator.clipboard ? navigator.clipboard.writeText(selectionAsText(store) ?? '').then(next, refused) : refused();

  function paste() {
    const at = menuPoint() ?? view.centre();
    if (!navigator.clipboard) return refused();
    return navigator.clipboard.readText().then((text) => pasteText(store, text, at), refused);
  }

  const duplicate = () => pasteText(store, selectionAsText(store) ?? '');
  const cut = () => copyThen(() => removeSelection(store));
  return [
    { id: 'duplicate', label: 'Duplicate', icon: CopyPlus, keys: ['Mod+D'], isEnabled, run: duplicate },
    { id: 'copy', label: 'Copy', icon: Copy, keys: ['Mod+C'], scope: 'nowhere', isEnabled, run: () => copyThen() },
    { id: 'cut', label: 'Cut', icon: Scissors, keys: ['Mod+X'], scope: 'nowhere', isEnabled, run: cut },
    { id: 'paste', label: 'Paste', icon: ClipboardPaste, keys: ['Mod+V'], scope: 'nowhere', run: paste },
  ];
}

function changing({ store }: Setting): Command[] {
  const { edit, undo, goTo } = store.getState();
  const steps = () => selectedParts(store).nodes;
  const hasOneStep = () => store.getState().selectedId !== undefined;
  const setDisabled = (disabled: true | null) =>
    edit(...steps().map(({ id }): Edit => ({ op: 'updateNode', id, set: { disabled } })));

  function clear() {
    const { document } = store.getState();
    const parts = partsOf(document, keysIn(document));
    edit(...removalOf({ ...parts, nodes: parts.nodes.filter((node) => !isTrigger(node)) }));
    const cleared = store.getState().document;
    const action = { label: 'Undo', onClick: () => store.getState().document === cleared && undo() };
    toast('Cleared everything but the triggers', { action });
  }

  return [
    {
      id: 'rename',
      label: 'Rename',
      icon: Pencil,
      keys: ['F2'],
      isEnabled: hasOneStep,
      run: () => goTo(store.getState().selectedId, 'label'),
    },
    {
      id: 'replace',
      label: 'Replace with…',
      icon: Replace,
      isEnabled: hasOneStep,
      run: () => store.setState({ picking: { kind: 'instead', id: store.getState().selectedId ?? '' } }),
    },
    {
      id: 'disable',
      label: 'Disable',
      icon: PowerOff,
      keys: ['D'],
      isEnabled: () => steps().some((node) => !node.disabled),
      run: () => setDisabled(true),
    },
    {
      id: 'enable',
      label: 'Enable',
      icon: Power,
      keys: ['D'],
      isEnabled: () => steps().length > 0 && steps().every((node) => node.disabled),
      run: () => setDisabled(null),
    },
    {
      id: 'delete',
      label: 'Delete',
      icon: Trash2,
      keys: ['Delete', 'Backspace'],
      tone: 'danger',
      isEnabled: () => store.getState().selection.size > 0,
      run: () => removeSelection(store),
    },
    { id: 'clear', label: 'Clear the canvas', icon: Eraser, tone: 'danger', run: clear },
  ];
}

function selecting({ store }: Setting): Command[] {
  const { select } = store.getState();

  function walk(by: 1 | -1) {
    const { document, selectedId } = store.getState();
    const { order } = buildGraph(document);
    const index = order.findIndex(({ id }) => id === selectedId);
    const next = order[index < 0 ? 0 : index + by];
    if (!next) return;
    select([next.id]);
    focusOnCanvas(next.id);
  }

  return [
    { id: 'next', label: 'Select the next step', icon: ArrowDown, keys: ['J'], run: () => walk(1) },
    { id: 'previous', label: 'Select the previous step', icon: ArrowUp, keys: ['K'], run: () => walk(-1) },
    {
      id: 'select-all',
      label: 'Select all',
      icon: SquareDashed,
      keys: ['Mod+A'],
      run: () => select(keysIn({ ...store.getState().document, edges: [] })),
    },
    {
      id: 'select-none',
      label: 'Select nothing',
      icon: X,
      keys: ['Escape'],
      isEnabled: () => store.getState().selection.size > 0,
      run: () => select([]),
    },
  ];
}

function viewing({ store, view }: Setting): Command[] {
  async function tidy() {
    const { tidyPositions } = await import('../graph/layout.ts');
    const { document, catalogue, edit } = store.getState();
    const places = [...tidyPositions(document, catalogue)];
    edit(...places.map(([id, position]): Edit => ({ op: 'updateNode', id, set: { position } })));
    requestAnimationFrame(view.fit);
  }
  const toggle = (choice: typeof snapPreference) => () => choice.set(!choice.get());
  return [
    { id: 'tidy', label: 'Tidy up', icon: Network, keys: ['T'], run: tidy },
    { id: 'fit', label: 'Fit to view', icon: Maximize, keys: ['F', 'Mod+/'], run: view.fit },
    { id: 'zoom-in', label: 'Zoom in', icon: ZoomIn, keys: ['='], run: view.zoomIn },
    { id: 'zoom-out', label: 'Zoom out', icon: ZoomOut, keys: ['-'], run: view.zoomOut },
    { id: 'minimap', label: 'Show or hide the minimap', icon: MapIcon, keys: ['M'], run: toggle(minimapPreference) },
    { id: 'snap', label: 'Turn snapping on or off', icon: Grid3x3, run: toggle(snapPreference) },
  ];
}

export const canvasCommands = (setting: Setting): Command[] =>
  [adding, copying, changing, selecting, viewing].flatMap((commandsOf) => commandsOf(setting));

/** The commands of each context menu, by id. */
export const MENUS = {
  canvas: ['add-step', 'add-note', 'paste', '-', 'select-all', 'tidy', 'fit'],
  selection: ['rename', 'insert-step', 'replace', 'disable', 'enable', '-', 'duplicate', 'copy', 'cut', '-', 'delete'],
};

import { Command as CommandIcon, PanelRight, Redo2, Save, Settings2, Undo2 } from 'lucide-react';
import { useMemo, useState } from 'react';
import { onDemand } from '../ui/on-demand.tsx';
import { type Command, useCommands, useShortcuts } from './commands.ts';
import { isPhone, panelOpenPreference } from './panel-preferences.ts';
import { type EditorStore, useEditorStore } from './store.ts';

const CommandPalette = onDemand(async () => (await import('./command-palette.tsx')).CommandPalette);

function commandsOf(store: EditorStore, openPalette: () => void): Command[] {
  const { undo, redo, autosave, goTo } = store.getState();
  return [
    { id: 'undo', label: 'Undo', icon: Undo2, keys: ['Mod+Z'], scope: 'fields', run: undo },
    { id: 'redo', label: 'Redo', icon: Redo2, keys: ['Mod+Shift+Z', 'Mod+Y'], scope: 'fields', run: redo },
    { id: 'save', label: 'Save now', icon: Save, keys: ['Mod+S'], scope: 'anywhere', run: autosave.flushQuietly },
    { id: 'workflow-settings', label: 'Workflow settings', icon: Settings2, run: () => goTo(undefined, 'settings') },
    {
      id: 'toggle-panel',
      label: 'Show or hide the side panel',
      icon: PanelRight,
      keys: ['Mod+B'],
      scope: 'anywhere',
      run() {
        const isPanelOpen = !store.getState().isPanelOpen;
        store.setState({ isPanelOpen });
        if (!isPhone()) panelOpenPreference.set(isPanelOpen);
      },
    },
    {
      id: 'palette',
      label: 'Commands and shortcuts',
      icon: CommandIcon,
      keys: ['Mod+P'],
      scope: 'anywhere',
      run: openPalette,
    },
  ];
}

/** The commands that are not the canvas's, the palette, and the listener for every shortcut. */
export function EditorCommands() {
  const store = useEditorStore();
  const [isPaletteOpen, setPaletteOpen] = useState(false);
  useCommands(useMemo(() => commandsOf(store, () => setPaletteOpen(true)), [store]));
  useShortcuts();
  return isPaletteOpen && <CommandPalette onClose={() => setPaletteOpen(false)} />;
}

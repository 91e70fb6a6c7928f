import { Command as CommandIcon, PanelRight, Redo2, Save, Settings2, Trash2, Undo2 } from 'lucide-react';
import { useMemo, useState } from 'react';
import { type Command, useCommands, useShortcuts } from '../../draft/commands.ts';
import { isPhone, panelOpenPreference } from '../../draft/panel-preferences.ts';
import { type EditorStore, useEditorStore } from '../../draft/store.ts';
import { onDemand } from '../../ui/on-demand.tsx';

const DIALOGS = {
  palette: onDemand(async () => (await import('./command-palette.tsx')).CommandPalette),
  deletion: onDemand(async () => (await import('./delete-workflow.tsx')).DeleteWorkflow),
};

function commandsOf(store: EditorStore, open: (dialog: keyof typeof DIALOGS) => void): Command[] {
  const { undo, redo, autosave, goTo, isReadOnly } = store.getState();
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
      run: () => open('palette'),
    },
    {
      id: 'delete-workflow',
      label: 'Delete the workflow',
      icon: Trash2,
      tone: 'danger',
      isEnabled: () => !isReadOnly,
      run: () => open('deletion'),
    },
  ];
}

/** The commands that are not the canvas's, their dialogs, and the listener for every shortcut. */
export function EditorCommands() {
  const store = useEditorStore();
  const [opened, setOpened] = useState<keyof typeof DIALOGS>();
  useCommands(useMemo(() => commandsOf(store, setOpened), [store]));
  useShortcuts();
  const Opened = opened && DIALOGS[opened];
  return Opened && <Opened onClose={() => setOpened(undefined)} />;
}

import type { LucideIcon } from 'lucide-react';
import { useEffect } from 'react';
import { matchesKeys } from '../ui/keys.tsx';
import type { MenuEntry } from '../ui/menu.tsx';
import { type EditorStore, useEditorStore } from './store.ts';

/** Something that the editor can do. The palette lists it, its keys run it, and menus name it by id. */
export interface Command {
  id: string;
  label: string;
  icon?: LucideIcon;
  /** Shortcuts, such as `Mod+Shift+Z`. The first is the one shown. */
  keys?: string[];
  /**
   * Where the keys work. By default, wherever text is not being typed.
   * - `fields`: in the fields that edit the document too.
   * - `anywhere`: in any field.
   * - `nowhere`: they are only shown, because the browser's own event does the work.
   */
  scope?: 'fields' | 'anywhere' | 'nowhere';
  tone?: 'danger';
  isEnabled?(): boolean;
  run(): unknown;
}

/** Offers commands for as long as the component is mounted. */
export function useCommands(commands: readonly Command[]): void {
  const registry = useEditorStore().getState().commands;
  useEffect(() => {
    for (const command of commands) registry.set(command.id, command);
    return () => {
      for (const { id } of commands) registry.delete(id);
    };
  }, [registry, commands]);
}

export const isEnabled = (command: Command) => command.isEnabled?.() ?? true;

export const runCommand = (store: EditorStore, id: string) => void store.getState().commands.get(id)?.run();

/** Menu entries for those of the commands that apply now. `-` is a separator. */
export function menuOf(store: EditorStore, ids: string[]): MenuEntry[] {
  const entries = ids.flatMap((id): MenuEntry[] => {
    if (id === '-') return ['separator'];
    const command = store.getState().commands.get(id);
    if (!command || !isEnabled(command)) return [];
    return [{ ...command, keys: command.keys?.[0], onSelect: () => command.run() }];
  });
  return entries.filter((entry, index) => entry !== 'separator' || entries[index - 1] !== 'separator');
}

const isWithin = ({ target }: Event, selector: string) =>
  target instanceof Element && target.closest(selector) !== null;

export const isInOverlay = (event: Event) => isWithin(event, '[role=dialog], [role=alertdialog], [role=menu]');
export const isInField = (event: Event) => isWithin(event, 'input, textarea, select, [contenteditable=true]');

function isInScope(event: KeyboardEvent, { scope }: Command): boolean {
  if (scope === 'nowhere') return false;
  if (scope === 'anywhere' || !isInField(event)) return true;
  return scope === 'fields' && isWithin(event, '[data-edits-document]');
}

export function useShortcuts(): void {
  const store = useEditorStore();
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      if (event.defaultPrevented || event.isComposing || isInOverlay(event)) return;
      const command = [...store.getState().commands.values()].find(
        (candidate) =>
          candidate.keys?.some((keys) => matchesKeys(event, keys)) &&
          isInScope(event, candidate) &&
          isEnabled(candidate),
      );
      if (!command) return;
      event.preventDefault();
      command.run();
    }
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, [store]);
}

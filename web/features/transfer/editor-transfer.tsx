import { Download, Upload } from 'lucide-react';
import { useMemo } from 'react';
import { inBackground } from '../../draft/background.ts';
import { type Command, useCommands } from '../../draft/commands.ts';
import { useEditorStore } from '../../draft/store.ts';
import { chooseFiles, saveText } from './files.ts';
import { useImport } from './use-import.tsx';

/** The editor's commands for files, and its drop target. */
export function EditorTransfer() {
  const store = useEditorStore();
  const { canImport, start, overlay } = useImport();
  const commands = useMemo((): Command[] => {
    // From memory, so that it also rescues a draft that cannot be saved.
    async function exportDraft() {
      const { document } = store.getState();
      const { text, name } = await inBackground('toFile', document);
      saveText(text, name);
    }
    return [
      { id: 'export-json', label: 'Export as JSON', icon: Download, run: exportDraft },
      { id: 'import', label: 'Import a file', icon: Upload, isEnabled: () => canImport, run: () => chooseFiles(start) },
    ];
  }, [store, canImport, start]);
  useCommands(commands);
  return overlay;
}

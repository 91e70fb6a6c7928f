import { Download, Upload } from 'lucide-react';
import { useMemo } from 'react';
import { type Command, useCommands } from '../editor/commands.ts';
import { useEditorStore } from '../editor/store.ts';
import { chooseFiles, saveText } from './files.ts';
import { useImport } from './use-import.tsx';

/** The editor's commands for files, and its drop target. */
export function EditorTransfer() {
  const store = useEditorStore();
  const { canImport, start, overlay } = useImport();
  const commands = useMemo((): Command[] => {
    // From memory, so that it also rescues a draft that cannot be saved.
    async function exportDraft() {
      const { fileNameFor, serializeDocument } = await import('../../worker/workflow/serialize.ts');
      const { document } = store.getState();
      saveText(serializeDocument(document), fileNameFor(document.name));
    }
    return [
      { id: 'export-json', label: 'Export as JSON', icon: Download, run: exportDraft },
      { id: 'import', label: 'Import a file', icon: Upload, isEnabled: () => canImport, run: () => chooseFiles(start) },
    ];
  }, [store, canImport, start]);
  useCommands(commands);
  return overlay;
}

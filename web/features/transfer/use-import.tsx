import { useMutation } from '@tanstack/react-query';
import { FileUp } from 'lucide-react';
import type { ImportedWorkflow } from '../../../worker/shapes/transfer.ts';
import { formatBytes, limits } from '../../../worker/workflow/limits.ts';
import { send } from '../../api/client.ts';
import { refreshWorkflows } from '../../api/workflows.ts';
import { useCan } from '../../session/permissions.ts';
import { onDemand } from '../../ui/on-demand.tsx';
import { useDroppedFiles } from './files.ts';

const ReportDialog = onDemand(async () => (await import('./report-dialog.tsx')).ReportDialog);

export interface Outcome {
  imported: ImportedWorkflow[];
  refused: { file: string; reason: string }[];
}

/** Each file stands or falls by itself. */
async function importFiles(files: File[]): Promise<Outcome> {
  const outcome: Outcome = { imported: [], refused: [] };
  for (const file of files) {
    try {
      if (file.size > limits.valueBytes)
        throw new Error(`The file is over the limit of ${formatBytes(limits.valueBytes)}`);
      const response = await send('/import', { method: 'POST', body: await file.arrayBuffer() });
      outcome.imported.push(...((await response.json()) as { items: ImportedWorkflow[] }).items);
    } catch (error) {
      outcome.refused.push({ file: file.name, reason: (error as Error).message });
    }
  }
  void refreshWorkflows();
  return outcome;
}

/** Imports chosen or dropped files. The page renders `overlay`, which shows the drop target and the report. */
export function useImport() {
  const canImport = useCan('draft');
  const { mutate: start, data, isIdle, reset } = useMutation({ mutationFn: importFiles });
  const isOver = useDroppedFiles((files) => canImport && start(files));
  const overlay = (
    <>
      {isOver && canImport && (
        <div className="pointer-events-none fixed inset-2 z-50 grid place-content-center justify-items-center gap-2 rounded-xl border-2 border-dashed border-accent bg-page/90 text-base font-medium">
          <FileUp aria-hidden className="size-8 text-accent" />
          Drop to import as new workflows
        </div>
      )}
      {!isIdle && <ReportDialog outcome={data} onClose={reset} />}
    </>
  );
  return { canImport, start, overlay };
}

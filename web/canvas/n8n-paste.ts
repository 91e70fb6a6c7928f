import { toast } from 'sonner';
import type { ImportedWorkflow } from '../../worker/shapes/transfer.ts';
import type { Position } from '../../worker/workflow/document.ts';
import { FINDING_KINDS, type ImportReport } from '../../worker/workflow/import-report.ts';
import { send } from '../api/client.ts';
import { importReportQuery, saveImportReport } from '../api/import-reports.ts';
import { queryClient } from '../api/query-client.ts';
import type { EditorStore } from '../draft/store.ts';
import { insertFragment, remap } from './fragment.ts';

/** The workflow's checklist, with the findings about pasted steps under their new ids. */
function withFindings(
  stored: ImportReport | null,
  added: ImportReport,
  ids: ReadonlyMap<string, string>,
): ImportReport {
  const report = { ...added };
  for (const kind of FINDING_KINDS) {
    const pasted = added[kind].map((finding) => ({ ...finding, node: ids.get(finding.node ?? '') }));
    const all = [...(stored?.[kind] ?? []), ...pasted];
    report[kind] = [...new Map(all.map((finding) => [`${finding.node} ${finding.message}`, finding])).values()];
  }
  return report;
}

/** Adds nodes that were copied in n8n. The server converts them, and what it reports joins the checklist. */
export async function pasteFromN8n(store: EditorStore, text: string, at?: Position): Promise<void> {
  const response = await send('/import/convert', { method: 'POST', body: text });
  const [converted] = ((await response.json()) as { items: ImportedWorkflow[] }).items;
  if (!converted) return;
  const { workflowId, document, catalogue, edit } = store.getState();
  const { edits, nodeIds } = insertFragment(converted.document, document, catalogue, at);
  const { output } = converted.document;
  if (output !== undefined && document.output === undefined) {
    edits.push({ op: 'updateWorkflow', set: { output: remap(output, undefined, nodeIds) } });
  } else if (output !== undefined) {
    converted.report.attention.push({
      message: "The pasted steps answered with their last items. This workflow's own output was kept",
    });
  }
  if (!edit(...edits)) return;

  // With nothing selected, the panel shows the checklist.
  store.getState().select([]);
  toast.success('Converted from n8n. The checklist says what is left to do');
  const stored = await queryClient.fetchQuery(importReportQuery(workflowId));
  await saveImportReport(workflowId, withFindings(stored, converted.report, nodeIds));
}

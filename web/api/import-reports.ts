import { queryOptions } from '@tanstack/react-query';
import type { ImportReport } from '../../worker/workflow/import-report.ts';
import { api } from './client.ts';
import { queryClient } from './query-client.ts';

const pathOf = (workflowId: string) => `/workflows/${workflowId}/import-report`;

export const importReportQuery = (workflowId: string) =>
  queryOptions({
    queryKey: ['import-report', workflowId],
    queryFn: async () => (await api<{ report: ImportReport | null }>('GET', pathOf(workflowId))).report,
    // The checklist comes and goes with the selection, and should not ask each time.
    staleTime: 60_000,
  });

/** Shows the change at once. Null dismisses the report. */
export async function saveImportReport(workflowId: string, report: ImportReport | null): Promise<void> {
  const { queryKey } = importReportQuery(workflowId);
  queryClient.setQueryData(queryKey, report);
  try {
    await api('PUT', pathOf(workflowId), { report });
  } catch (error) {
    await queryClient.invalidateQueries({ queryKey });
    throw error;
  }
}

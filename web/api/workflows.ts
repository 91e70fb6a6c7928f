import { useMutation } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import type { Workflow, WorkflowSummary } from '../../worker/shapes/common.ts';
import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import { api } from './client.ts';
import { workflowsQuery } from './queries.ts';
import { queryClient } from './query-client.ts';

export const refreshWorkflows = () => queryClient.invalidateQueries({ queryKey: workflowsQuery.queryKey });

export const lastEditedFirst = (workflows: WorkflowSummary[]) =>
  workflows.toSorted((a, b) => b.updatedAt.localeCompare(a.updatedAt));

export const BLANK: WorkflowDocument = { format: 1, name: 'Untitled', nodes: [], edges: [] };

/** Makes a workflow and opens it. */
export function useCreateWorkflow(folder?: string) {
  const navigate = useNavigate();
  return useMutation({
    async mutationFn(document: WorkflowDocument) {
      const { id } = await api<Workflow>('POST', '/workflows', document);
      if (folder) await api('PATCH', `/workflows/${id}`, { folder });
      await navigate({ to: '/workflows/$workflowId', params: { workflowId: id } });
      void refreshWorkflows();
    },
  });
}

/** Switches a workflow on or off, or moves it. */
export function useChangeWorkflow(id: string) {
  return useMutation({
    scope: { id },
    mutationFn: (changes: Partial<Pick<WorkflowSummary, 'enabled' | 'folder'>>) =>
      api<WorkflowSummary>('PATCH', `/workflows/${id}`, changes),
    // The row keeps its time, so that it does not jump away from the pointer in a list that is sorted by it.
    onSuccess: ({ enabled, folder }) =>
      queryClient.setQueryData(workflowsQuery.queryKey, (workflows) =>
        workflows?.map((workflow) => (workflow.id === id ? { ...workflow, enabled, folder } : workflow)),
      ),
  });
}

import { queryOptions } from '@tanstack/react-query';
import type { WorkflowDocument } from '../../../worker/workflow/document.ts';
import { api } from '../../api/client.ts';

export interface Version {
  version: number;
  createdAt: string;
}

/** A version never changes. */
export const versionQuery = (workflowId: string, version: number) =>
  queryOptions({
    queryKey: ['version', workflowId, version],
    queryFn: () => api<Version & { document: WorkflowDocument }>('GET', `/workflows/${workflowId}/versions/${version}`),
    staleTime: Number.POSITIVE_INFINITY,
  });

import { queryOptions } from '@tanstack/react-query';
import { api } from '../api/client.ts';
import type { EditorStore } from '../draft/store.ts';
import type { TemplateContext } from './types.ts';

export interface Evaluation {
  value?: unknown;
  error?: string;
}

/** What a template gives where it stands, with pinned outputs and those of the latest run. The server works it out. */
export function evaluationQuery(store: EditorStore, { nodeId, atEndOfPass }: TemplateContext, value: unknown) {
  const { workflowId, runId, document } = store.getState();
  const pinned = document.nodes.flatMap(({ id, pinned }) => (pinned === undefined ? [] : [id]));
  return queryOptions({
    queryKey: ['evaluation', workflowId, runId, pinned, nodeId, atEndOfPass, value],
    queryFn: () =>
      api<Evaluation>('POST', `/workflows/${workflowId}/preview`, {
        value,
        node: nodeId,
        pass: atEndOfPass,
        document: store.getState().document,
      }),
    staleTime: 5000,
    gcTime: 30_000,
    retry: false,
  });
}

import { queryOptions } from '@tanstack/react-query';
import type { Session, WorkflowSummary } from '../../worker/shapes/common.ts';
import type { NodeType } from '../../worker/workflow/node-type.ts';
import type { Run, RunSummary, Step, StepSummary } from '../../worker/workflow/run.ts';
import { api, listAll } from './client.ts';

export const sessionQuery = queryOptions({
  queryKey: ['session'],
  queryFn: () => api<Session>('GET', '/session'),
  staleTime: 60_000,
});

export const catalogueQuery = queryOptions({
  queryKey: ['actions'],
  queryFn: async () => new Map((await listAll<NodeType>('/actions')).map((type) => [type.type, type])),
  staleTime: Number.POSITIVE_INFINITY,
});

export const workflowsQuery = queryOptions({
  queryKey: ['workflows'],
  queryFn: () => listAll<WorkflowSummary>('/workflows', { documents: 'false' }),
});

export const runResultQuery = ({ id, endedAt }: RunSummary) =>
  queryOptions({ queryKey: ['run', id, endedAt], queryFn: () => api<Run>('GET', `/runs/${id}`) });

export const stepQuery = (runId: string, { key, status, attempts, endedAt }: StepSummary) =>
  queryOptions({
    queryKey: ['step', runId, key, status, attempts, endedAt],
    queryFn: () => api<Step>('GET', `/runs/${runId}/steps/${encodeURIComponent(key)}`),
  });

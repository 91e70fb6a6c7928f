import { keepPreviousData, queryOptions, useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { Approval, RunSummary } from '../../worker/workflow/run.ts';
import { api, listAll, type Page } from './client.ts';
import { workflowsQuery } from './queries.ts';
import { queryClient } from './query-client.ts';

const LIST_REFRESH_MS = 2000;
const SEARCH_REQUESTS = 5;
export const OVERVIEW_REFRESH_MS = 5000;

/** A cursor is where a page begins. Parameters that are undefined are left out. */
export function fetchPage<Item>(path: string, parameters: Record<string, string | undefined>): Promise<Page<Item>> {
  const given = Object.entries(parameters).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return api('GET', `${path}?${new URLSearchParams(given)}`);
}

/** One request searches only so many runs, so this goes on through a few that find nothing. */
async function fetchRuns(parameters: Record<string, string | undefined>): Promise<Page<RunSummary>> {
  let page = await fetchPage<RunSummary>('/runs', parameters);
  for (let count = 1; count < SEARCH_REQUESTS && page.items.length === 0 && page.next; count++)
    page = await fetchPage('/runs', { ...parameters, cursor: page.next });
  return page;
}

export const runsQuery = (parameters: Record<string, string | undefined>) =>
  queryOptions({
    queryKey: ['runs', parameters],
    queryFn: () => fetchRuns(parameters),
    // A search reads too many rows to repeat by itself.
    ...(parameters.q ? { refetchOnWindowFocus: false } : { refetchInterval: LIST_REFRESH_MS }),
    placeholderData: keepPreviousData,
  });

export const approvalsQuery = (cursor?: string) =>
  queryOptions({
    queryKey: ['runs', 'approvals', cursor],
    queryFn: () => fetchPage<Approval>('/approvals', { cursor }),
    refetchInterval: OVERVIEW_REFRESH_MS,
  });

/** By workflow id. */
export const latestRunsQuery = queryOptions({
  queryKey: ['runs', 'latest'],
  queryFn: async () => new Map((await listAll<RunSummary>('/latest-runs')).map((run) => [run.workflow, run])),
  refetchInterval: OVERVIEW_REFRESH_MS,
});

/** Reads every list of runs again. */
export const refreshRuns = () => queryClient.invalidateQueries({ queryKey: ['runs'] });

export function useWorkflowName(): (id: string) => string {
  const { data: workflows } = useQuery(workflowsQuery);
  return useMemo(() => {
    const names = new Map(workflows?.map(({ id, name }) => [id, name || 'Untitled']));
    return (id) => names.get(id) ?? (workflows ? 'Deleted workflow' : '…');
  }, [workflows]);
}

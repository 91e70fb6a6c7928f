import { queryClient } from './query-client.ts';

/** The options of a query for sample data. Its key starts with `sample`. */
export const SAMPLE_QUERY = { staleTime: 5000, gcTime: 30_000, retry: false };

/** Reads every sample again, for when the run that they come from has moved on. */
export async function refreshSamples(): Promise<void> {
  // A first read that is under way would otherwise be taken for the new one.
  await queryClient.cancelQueries({ queryKey: ['sample'] });
  await queryClient.invalidateQueries({ queryKey: ['sample'] });
}

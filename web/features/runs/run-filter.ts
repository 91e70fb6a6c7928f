import type { RunStatus } from '../../../worker/workflow/run.ts';

/** What the list of runs is narrowed to. It is kept in the address. */
export interface RunFilter {
  q?: string;
  workflow?: string;
  status?: RunStatus;
  within?: keyof typeof PERIODS;
  /** Local times, as a datetime-local input gives them. */
  from?: string;
  to?: string;
}

export const PERIODS = {
  hour: { label: 'Last hour', hours: 1 },
  day: { label: 'Last 24 hours', hours: 24 },
  week: { label: 'Last 7 days', hours: 7 * 24 },
  between: { label: 'Between…', hours: undefined },
};

const toIso = (time: string | number | undefined) => (time ? (new Date(time).toJSON() ?? undefined) : undefined);

/** The filter as the API takes it. */
export function parametersOf({ q, workflow, status, within, from, to }: RunFilter, now: number) {
  const hours = within && PERIODS[within]?.hours;
  return { q, workflow, status, since: toIso(hours ? now - hours * 3_600_000 : from), until: toIso(to) };
}

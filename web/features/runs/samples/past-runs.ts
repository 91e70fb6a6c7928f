import { useQuery } from '@tanstack/react-query';
import type { RunSummary } from '../../../../worker/workflow/run.ts';
import { runsQuery } from '../../../api/runs.ts';
import { formatTime } from '../../../ui/time.ts';
import { isStepTest, shortId } from '../../../ui/words.ts';

const labelOf = ({ id, status, createdAt }: RunSummary) => `${shortId(id)}, ${status}, ${formatTime(createdAt)}`;

/** A workflow's latest whole runs, as ids with labels. */
export function usePastRuns(workflow: string): [id: string, label: string][] {
  const { data } = useQuery({ ...runsQuery({ workflow }), refetchInterval: false, placeholderData: undefined });
  return (data?.items ?? []).filter((run) => !isStepTest(run)).map((run) => [run.id, labelOf(run)]);
}

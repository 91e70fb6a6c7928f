import { useQuery } from '@tanstack/react-query';
import { use } from 'react';
import type { Workflow } from '../../../worker/shapes/common.ts';
import { compare } from '../../../worker/workflow/changes.ts';
import type { RunSummary } from '../../../worker/workflow/run.ts';
import { api } from '../../api/client.ts';
import { useLive } from './live/live-run.ts';
import { RunHostContext } from './live/run-host.ts';

/** Whether the draft has changed or removed the step at which a run failed, so that a retry on it may get further. */
export function useIsMended({ workflow, error }: RunSummary): boolean {
  const { draft: openDraft } = use(RunHostContext);
  const ran = useLive((live) => live.document);
  const { data: savedDraft } = useQuery({
    queryKey: ['saved-draft', workflow],
    queryFn: async () => (await api<Workflow>('GET', `/workflows/${workflow}`)).document,
    enabled: !openDraft && Boolean(error?.node),
    gcTime: 0,
  });
  const draft = openDraft ?? savedDraft;
  if (!ran || !draft || !error?.node) return false;
  const change = compare(ran, draft).nodes.find(({ node }) => node.id === error.node);
  return change?.diff === 'removed' || (change?.fields.some(({ field }) => field !== 'label') ?? false);
}

import { keepPreviousData, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { toast } from 'sonner';
import type { Delivery, TriggerState } from '../../../worker/workflow/delivery.ts';
import { exceedsBytes, formatBytes, limits } from '../../../worker/workflow/limits.ts';
import { api, type Page } from '../../api/client.ts';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { countOf } from '../../ui/words.ts';

const STATE_POLL_MS = 15_000;
const LOG_POLL_MS = 3000;
const LISTENING_POLL_MS = 700;
/** A sample is part of the document, and has to leave room for the rest. */
const SAMPLE_BYTES = limits.documentBytes / 3;

export function useTriggerPath(nodeId: string): string {
  return `/workflows/${useEditor((state) => state.workflowId)}/triggers/${encodeURIComponent(nodeId)}`;
}

/** The server does not know a new trigger until the draft is saved. */
const useIsSaved = () => useEditor((state) => state.save.status === 'saved');

export function useTriggerState(nodeId: string) {
  const path = useTriggerPath(nodeId);
  const queryKey = ['trigger', path, useEditor((state) => state.published?.version)];
  const autosave = useEditor((state) => state.autosave);
  const client = useQueryClient();
  const { data: state } = useQuery({
    queryKey,
    queryFn: () => api<TriggerState>('GET', path),
    enabled: useIsSaved(),
    placeholderData: keepPreviousData,
    refetchInterval: STATE_POLL_MS,
    gcTime: 0,
  });
  const change = useMutation({
    async mutationFn(changes: { enabled?: boolean; listening?: boolean }) {
      await autosave.flush();
      return api<TriggerState>('PATCH', path, changes);
    },
    async onSuccess(changed) {
      await client.cancelQueries({ queryKey });
      client.setQueryData(queryKey, changed);
    },
  });
  return { state, change };
}

export type TriggerControl = ReturnType<typeof useTriggerState>;

export function useDeliveries(nodeId: string, count: number, isListening: boolean) {
  const path = useTriggerPath(nodeId);
  return useQuery({
    queryKey: ['deliveries', path, count],
    queryFn: () => api<Page<Delivery>>('GET', `${path}/deliveries?limit=${count}`),
    enabled: useIsSaved(),
    placeholderData: keepPreviousData,
    refetchInterval: isListening ? LISTENING_POLL_MS : LOG_POLL_MS,
    // Whoever listens is sending the event from another window.
    refetchIntervalInBackground: isListening,
  });
}

export const givesSample = ({ outcome, runId }: Delivery) => outcome === 'captured' || runId !== null;

const readSample = ({ id }: Delivery) => api<{ output: unknown }>('GET', `/deliveries/${id}/sample`);

function usePin(nodeId: string) {
  const store = useEditorStore();
  return (output: unknown) => {
    if (exceedsBytes(JSON.stringify(output), SAMPLE_BYTES))
      throw new Error(`This event is over ${formatBytes(SAMPLE_BYTES)}, which is too large to pin. Send a smaller one`);
    if (store.getState().edit({ op: 'updateNode', id: nodeId, set: { pinned: output } })) toast('Sample pinned');
  };
}

export function usePinSample(nodeId: string) {
  const pin = usePin(nodeId);
  return useMutation({ mutationFn: async (delivery: Delivery) => pin((await readSample(delivery)).output) });
}

export function useTestTrigger(nodeId: string) {
  const path = useTriggerPath(nodeId);
  const autosave = useEditor((state) => state.autosave);
  const pin = usePin(nodeId);
  return useMutation({
    meta: { showsOwnError: true },
    async mutationFn(deliveries: Delivery[]) {
      await autosave.flush();
      const { output } = await api<{ output?: unknown }>('POST', `${path}/test`);
      if (output !== undefined) return pin(output);
      // Some services hand each item over once, and the published version has had it.
      const latest = deliveries.find(givesSample);
      if (!latest) throw new Error('The service has no item for these settings. Make one there, and try again');
      pin((await readSample(latest)).output);
    },
  });
}

export function usePollNow(nodeId: string, byWebhook: boolean) {
  const path = useTriggerPath(nodeId);
  const client = useQueryClient();
  return useMutation({
    mutationFn: () => api<{ started: number }>('POST', `${path}/poll`),
    onSuccess({ started }) {
      if (byWebhook) toast('The webhook is registered');
      else toast(started === 0 ? 'Nothing is new' : `Started ${countOf(started, 'run')}`);
    },
    onSettled: () =>
      Promise.all(['trigger', 'deliveries'].map((key) => client.invalidateQueries({ queryKey: [key, path] }))),
  });
}

export function useRedeliver() {
  const client = useQueryClient();
  return useMutation({
    mutationFn: ({ id }: Delivery) => api<Pick<Delivery, 'outcome' | 'reason'>>('POST', `/deliveries/${id}/redeliver`),
    onSuccess({ outcome, reason }) {
      if (outcome === 'refused') toast.error(`Refused: ${reason}`);
      else toast('Delivered again');
      void client.invalidateQueries({ queryKey: ['deliveries'] });
    },
  });
}

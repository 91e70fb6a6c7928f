import { keepPreviousData, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Link } from '@tanstack/react-router';
import { RotateCw } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import type { TopicMessage } from '../../../worker/shapes/topics.ts';
import { api } from '../../api/client.ts';
import { fetchPage, OVERVIEW_REFRESH_MS, useWorkflowName } from '../../api/runs.ts';
import { ValueSection } from '../../data-view/value-section.tsx';
import { useCan } from '../../session/permissions.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';
import { CursorPager, useCursor } from '../../ui/pager.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';
import { StatusIcon } from '../../ui/status.tsx';
import { formatTime } from '../../ui/time.ts';

const PAGE_SIZE = '8';

type Subscriber = TopicMessage['subscribers'][number];

const isMissed = ({ status }: Subscriber) => status === 'failed' || status === 'skipped';

function describe({ deliverAt, subscribers }: TopicMessage): string {
  if (Date.parse(deliverAt) > Date.now()) return `Due on ${formatTime(deliverAt)}`;
  if (subscribers.length === 0) return 'No subscriber';
  const missed = subscribers.filter(isMissed).length;
  return missed > 0 ? `${missed} of ${subscribers.length} to retry` : `Handed to ${subscribers.length}`;
}

function SubscriberRow({ workflow, runId, status }: Subscriber) {
  const name = useWorkflowName()(workflow);
  return (
    <li className="flex items-center gap-2">
      <StatusIcon status={status === 'pending' ? 'queued' : status} />
      {runId ? (
        <Link to="/runs/$runId" params={{ runId }} className="truncate underline">
          {name}
        </Link>
      ) : (
        <span className="truncate">{name}</span>
      )}
      <span className="text-xs text-muted">{status === 'skipped' ? 'was switched off' : status}</span>
    </li>
  );
}

function MessageDialog({ path, onClose }: { path: string; onClose(): void }) {
  const client = useQueryClient();
  const canWrite = useCan('write');
  const { data, error, refetch } = useQuery({
    queryKey: ['topic-messages', path],
    queryFn: () => api<TopicMessage & { payload: unknown }>('GET', path),
    refetchInterval: OVERVIEW_REFRESH_MS,
  });
  const retry = useMutation({
    mutationFn: () => api<{ items: { error: string | null }[] }>('POST', `${path}/retry`),
    onSuccess({ items }) {
      const refusal = items.find((item) => item.error)?.error;
      if (refusal) toast.error(`A run could not be retried: ${refusal}`);
      else toast('Retrying on the published versions');
      return client.invalidateQueries({ queryKey: ['topic-messages'] });
    },
  });
  return (
    <Dialog title="Message" description={data && formatTime(data.publishedAt)} onClose={onClose}>
      {!data && (error ? <LoadFailed error={error} retry={refetch} /> : <Loading />)}
      {data && (
        <>
          <ul aria-label="Subscribers" className="grid grid-cols-1 gap-1.5 empty:hidden">
            {data.subscribers.map((subscriber) => (
              <SubscriberRow key={`${subscriber.workflow} ${subscriber.trigger}`} {...subscriber} />
            ))}
          </ul>
          <ValueSection label="Payload" value={data.payload} />
          {canWrite && data.subscribers.some(isMissed) && (
            <DialogActions>
              <Button tone="primary" icon={RotateCw} disabled={retry.isPending} onClick={() => retry.mutate()}>
                Retry the message
              </Button>
            </DialogActions>
          )}
        </>
      )}
    </Dialog>
  );
}

/** A topic's messages, newest first, with how they went for every workflow that subscribes. */
export function TopicMessages({ topic }: { topic: string }) {
  const path = `/topics/${encodeURIComponent(topic.toWellFormed())}/messages`;
  const place = useCursor();
  const [openedId, setOpenedId] = useState<string>();
  const { data: page, error } = useQuery({
    queryKey: ['topic-messages', path, place.cursor],
    queryFn: () => fetchPage<TopicMessage>(path, { cursor: place.cursor, limit: PAGE_SIZE }),
    placeholderData: keepPreviousData,
    refetchInterval: OVERVIEW_REFRESH_MS,
  });
  return (
    <section aria-label="Messages" className="grid grid-cols-1 gap-1.5 border-t pt-3">
      <h3 className="font-medium">Messages on this topic</h3>
      {error && <p className="text-xs text-bad">They could not be loaded: {error.message}</p>}
      {page?.items.length === 0 && <p className="text-xs text-muted">None has been published.</p>}
      <ul className="-mx-1.5 grid grid-cols-1 empty:hidden">
        {page?.items.map((message) => (
          <li key={message.id}>
            <button
              type="button"
              onClick={() => setOpenedId(message.id)}
              className="flex w-full cursor-pointer items-center gap-2 rounded-md p-1.5 text-left text-xs hover:bg-subtle"
            >
              <span className={message.subscribers.some(isMissed) ? 'font-medium text-bad' : undefined}>
                {describe(message)}
              </span>
              <time dateTime={message.publishedAt} className="ml-auto truncate text-muted">
                {formatTime(message.publishedAt)}
              </time>
            </button>
          </li>
        ))}
      </ul>
      <CursorPager place={place} next={page?.next} />
      {openedId && <MessageDialog path={`${path}/${openedId}`} onClose={() => setOpenedId(undefined)} />}
    </section>
  );
}

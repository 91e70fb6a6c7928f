import { FlaskConical, RefreshCw } from 'lucide-react';
import type { Delivery, TriggerState } from '../../../worker/workflow/delivery.ts';
import { useCan } from '../../session/permissions.ts';
import { Button } from '../../ui/button.tsx';
import { RelativeTime } from '../../ui/relative-time.tsx';
import { countOf } from '../../ui/words.ts';
import { usePollNow, useTestTrigger } from './queries.ts';

type Poll = NonNullable<TriggerState['poll']>;

function LastContact({ poll: { by, lastAt, found, failures } }: { poll: Poll }) {
  if (!lastAt) return <p>{by === 'webhook' ? 'The webhook is being registered.' : 'It has not polled yet.'}</p>;
  const time = <RelativeTime time={lastAt} />;
  if (failures > 0) {
    return (
      <p>
        {by === 'polling' ? 'The last poll' : 'The last call to the service'}, {time}, failed
        {failures > 1 && ` (${failures} in a row)`}.
      </p>
    );
  }
  if (by === 'webhook') return <p>It listens by webhook, and last heard from the service {time}.</p>;
  return (
    <p>
      The last poll, {time}, found {found === 0 ? 'nothing new' : countOf(found, 'item')}.
    </p>
  );
}

/** How a published poll, or a service's webhook, is doing. */
export function PollStatus({ nodeId, poll }: { nodeId: string; poll: Poll }) {
  const pollNow = usePollNow(nodeId, poll.by === 'webhook');
  const canWrite = useCan('write');
  return (
    <div className="grid grid-cols-1 gap-1.5 rounded-lg bg-subtle p-2.5">
      <div role="status" className="grid grid-cols-1 gap-1 text-xs">
        <LastContact poll={poll} />
        {poll.waiting > 0 && <p>Waiting to start: {countOf(poll.waiting, 'item')}.</p>}
        {poll.error && <p className="text-bad wrap-anywhere">{poll.error}</p>}
      </div>
      {canWrite && poll.by && (
        <Button
          size="small"
          icon={RefreshCw}
          className="w-fit"
          disabled={pollNow.isPending}
          onClick={() => pollNow.mutate()}
        >
          {poll.by === 'webhook' ? 'Register again' : 'Poll now'}
        </Button>
      )}
    </div>
  );
}

/** Fetches a recent item with the draft's settings, and pins it as the sample that test runs start with. */
export function TestPoll({ nodeId, deliveries }: { nodeId: string; deliveries: Delivery[] }) {
  const test = useTestTrigger(nodeId);
  return (
    <>
      <Button icon={FlaskConical} disabled={test.isPending} onClick={() => test.mutate(deliveries)}>
        Fetch a test item
      </Button>
      {test.error && (
        <p role="alert" className="text-xs text-bad wrap-anywhere">
          {test.error.message}
        </p>
      )}
    </>
  );
}

import { RotateCw } from 'lucide-react';
import { useState } from 'react';
import type { Delivery } from '../../../worker/workflow/delivery.ts';
import { useCan } from '../../session/permissions.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { StatusIcon } from '../../ui/status.tsx';
import { formatTime } from '../../ui/time.ts';
import { DeliveryDialog } from './delivery-dialog.tsx';
import { Outcome } from './outcome.tsx';
import { useRedeliver } from './queries.ts';

function Entry({ delivery, onOpen }: { delivery: Delivery; onOpen(): void }) {
  const { receivedAt, reason, runStatus, canRedeliver } = delivery;
  const redeliver = useRedeliver();
  const canWrite = useCan('write');
  return (
    <li className="flex items-start gap-1">
      <button
        type="button"
        onClick={onOpen}
        className="grid min-w-0 flex-1 cursor-pointer grid-cols-1 gap-1 rounded-md p-1.5 text-left text-xs hover:bg-subtle"
      >
        <span className="flex items-center gap-2">
          <Outcome delivery={delivery} />
          {runStatus && <StatusIcon status={runStatus} />}
          <time dateTime={receivedAt} className="ml-auto truncate text-muted">
            {formatTime(receivedAt)}
          </time>
        </span>
        {reason && <span className="line-clamp-2 text-muted wrap-anywhere">{reason}</span>}
      </button>
      {canWrite && (
        <IconButton
          label="Deliver again"
          icon={RotateCw}
          disabled={!canRedeliver || redeliver.isPending}
          onClick={() => redeliver.mutate(delivery)}
        />
      )}
    </li>
  );
}

interface DeliveryLogProps {
  /** Undefined until it has loaded. */
  deliveries?: Delivery[];
  error: Error | null;
  /** Unset when there is no more to show. */
  onMore?(): void;
}

export function DeliveryLog({ deliveries, error, onMore }: DeliveryLogProps) {
  const [opened, setOpened] = useState<Delivery>();
  return (
    <section aria-label="Deliveries" className="grid grid-cols-1 gap-1.5 border-t pt-3">
      <h3 className="font-medium">Deliveries</h3>
      {error && <p className="text-xs text-bad">The log could not be loaded: {error.message}</p>}
      {deliveries?.length === 0 && <p className="text-xs text-muted">Nothing has come in the last 3 days.</p>}
      <ul className="-mx-1.5 grid grid-cols-1 empty:hidden">
        {deliveries?.map((delivery) => (
          <Entry key={delivery.id} delivery={delivery} onOpen={() => setOpened(delivery)} />
        ))}
      </ul>
      {onMore && (
        <Button tone="quiet" onClick={onMore}>
          Show more
        </Button>
      )}
      {opened && <DeliveryDialog delivery={opened} onClose={() => setOpened(undefined)} />}
    </section>
  );
}
